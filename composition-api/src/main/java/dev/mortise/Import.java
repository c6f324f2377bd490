package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Asks for one export, on a field, a setter or a parameter of any visibility.
 *
 * <p>The declared type gives the shape: {@code T} is exactly one and {@code Optional<T>} zero or
 * one, where {@code T} may be wrapped in {@link Lazy}, {@code Provider} or {@link ExportFactory}.
 * {@link Live} follows all exports of a contract. A required import that has no match, or an
 * ambiguous one, rejects its part.
 *
 * <pre>
 * &#64;Import Clock clock;
 * &#64;Import Optional&lt;Theme&gt; theme;
 * &#64;Import(name = "shop.title") String title;
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface Import {
  /** The contract name. */
  String name() default "";

  /** Whether the import needs the shared instance, a new one, or takes either. */
  CreationPolicy policy() default CreationPolicy.ANY;

  /** Metadata keys that an export must have. */
  String[] having() default {};

  /** Metadata that an export must have, each as {@code key=value}. */
  String[] where() default {};

  /**
   * Whether the field or setter is set again when its exports change. That happens on the thread
   * that makes the change, so declare such a field {@code volatile}.
   */
  boolean recompose() default false;
}
