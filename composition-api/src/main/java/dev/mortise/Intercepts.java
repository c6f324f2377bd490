package dev.mortise;

import java.lang.annotation.Annotation;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an {@link Interceptor} a part, and selects its calls. A call must meet every condition that
 * is given; repeat the annotation for alternatives.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE})
@Repeatable(Intercepts.List.class)
public @interface Intercepts {
  /** The exported interface; by default every one. */
  Class<?> value() default void.class;

  /** The method name, in which {@code *} stands for any text. */
  String method() default "*";

  /** An annotation that the method or its type must carry, in the contract or in the part. */
  Class<? extends Annotation> annotatedWith() default Annotation.class;

  /** Metadata that the export must have, each as {@code key} or {@code key=value}. */
  String[] where() default {};

  /** A lower order runs first, that is, further outside. Ties go by plug-in id and class name. */
  int order() default 0;

  /**
   * Whether a selected call must throw rather than go on without this interceptor, as an access
   * check needs. In a strict container that holds for every interceptor.
   */
  boolean required() default false;

  /** Holds repeated {@link Intercepts} annotations. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE})
  @interface List {
    /** The repeated annotations. */
    Intercepts[] value();
  }
}
