package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes every concrete subtype of an interface or base class a part that exports this contract. A
 * subtype's metadata overlays that of the declaring type.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE})
@Repeatable(InheritedExport.List.class)
public @interface InheritedExport {
  /** The contract type; by default the annotated type. */
  Class<?> value() default void.class;

  /** The contract name. */
  String name() default "";

  /** The priority of each subtype's export. */
  int priority() default 0;

  /** Holds repeated {@link InheritedExport} annotations. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE})
  @interface List {
    /** The repeated annotations. */
    InheritedExport[] value();
  }
}
