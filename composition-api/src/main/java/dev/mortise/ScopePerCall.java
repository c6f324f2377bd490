package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes each call on this part's exported interfaces a unit of work: a scope is opened, the part is
 * built in it and called, and the scope is closed. Importers receive a proxy, so a shared part can
 * import it although it uses scoped parts.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE})
public @interface ScopePerCall {
  /** The name of the scope to open around each call. */
  String value();
}
