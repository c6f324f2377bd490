package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Offers a class, the value of a field, or the result of a method under a contract.
 *
 * <p>The parameters of an exporting method are imports, and the container closes its result if that
 * is {@link AutoCloseable}. A field's value stays the property of its part. On an annotation type,
 * this makes that annotation a shorthand for the export. Subclasses do not inherit it; see {@link
 * InheritedExport}.
 *
 * <pre>
 * &#64;Export(Greeter.class)
 * public class French implements Greeter { ... }
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD})
@Repeatable(Export.List.class)
public @interface Export {
  /** The contract type; by default the class or member type. Type arguments are inferred. */
  Class<?> value() default void.class;

  /** The contract name. A named export is invisible to an unnamed import. */
  String name() default "";

  /** The highest priority wins a single import, and comes first in a many-import. */
  int priority() default 0;

  /** Holds repeated {@link Export} annotations. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD})
  @interface List {
    /** The repeated annotations. */
    Export[] value();
  }
}
