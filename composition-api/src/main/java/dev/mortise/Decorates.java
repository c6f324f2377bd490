package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a class a part that wraps every export of an interface that it implements. Its import of
 * that same contract receives the wrapped object. It has one instance for each object it wraps, and
 * is closed before that object. Interceptors run outside all decorators.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE})
public @interface Decorates {
  /** The decorated interface. */
  Class<?> value();

  /** The name of the decorated contract. */
  String name() default "";

  /** A lower order runs first, that is, further outside. Ties go by plug-in id and class name. */
  int order() default 0;
}
