package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says that two versions of a part are never open at once, as it holds a port, a file or a name.
 *
 * <p>For an update, new calls through {@link Live#proxy} and {@link Live#hold} wait, the old
 * version is closed after its users, and the new one is started. If that throws, the old version is
 * started again. On a class, it applies to the exporting members too.
 *
 * <pre>
 * &#64;Eager
 * &#64;Exclusive
 * class Server implements AutoCloseable { ... } // holds a port
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD})
public @interface Exclusive {}
