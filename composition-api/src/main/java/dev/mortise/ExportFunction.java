package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Offers the method itself as an instance of a functional interface. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD})
public @interface ExportFunction {
  /** The functional interface whose one abstract method this method implements. */
  Class<?> value();

  /** The contract name. */
  String name() default "";

  /** The highest priority wins a single import, and comes first in a many-import. */
  int priority() default 0;
}
