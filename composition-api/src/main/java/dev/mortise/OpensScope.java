package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * On an import of {@link ExportFactory}: builds each product in a new scope, which closes with the
 * product's handle. A factory of a {@link Scoped} part opens that part's scope without being told.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface OpensScope {
  /** The name of the scope to open. */
  String value();
}
