package dev.mortise.definition;

import java.lang.annotation.Annotation;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks an annotation whose classes stand for a DI container of their own, as {@code @SpringPlugin}
 * does. Put {@code @Eager} beside it.
 *
 * <p>A class with that annotation becomes one shared part, whose object is the container. It is
 * exported under the container's class, with the name of the annotated class. The container manages
 * the classes of that package and of those below it.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface Embeds {
  /** Returns the class of the container. The parameters of its constructor are imports. */
  Class<? extends EmbeddedContainer> value();

  /**
   * Returns the annotations of the classes and methods that the container makes objects from. What
   * those export is taken from the container, and is neither built nor closed by Mortise.
   */
  Class<? extends Annotation>[] managed();
}
