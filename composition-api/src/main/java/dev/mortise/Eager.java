package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has a part built when its container starts or its plug-in arrives, after what it imports. It
 * makes a class a part even without an export, so it suits a job or a server.
 *
 * <p>If the part throws in an update, the update is refused. Otherwise that is reported, and the
 * rest runs. The part must be shared, and a field or method must be exported.
 *
 * <pre>
 * &#64;Eager
 * class Cleaner implements AutoCloseable { ... } // starts its job when it is built
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD})
public @interface Eager {}
