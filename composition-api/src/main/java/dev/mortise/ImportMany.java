package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Asks for all exports of a contract, highest priority first, as an unmodifiable {@code List},
 * {@code Set}, {@code Collection}, {@code Iterable} or {@code Map}, or as an array. Elements may be
 * wrapped in {@link Lazy}, {@code Provider} or {@link ExportFactory}. A part that fails to start is
 * left out and reported.
 *
 * <pre>
 * &#64;ImportMany List&lt;Discount&gt; discounts;
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface ImportMany {
  /** The contract name. */
  String name() default "";

  /** Whether the import needs shared instances, new ones, or takes either. */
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

  /**
   * For a {@code Map}: the metadata key whose value keys each entry; by default the first of {@link
   * #having}. Exports without it do not match, and of two with one value the first wins.
   */
  String key() default "";
}
