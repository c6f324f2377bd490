package dev.mortise.bridge.spring;

import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import org.springframework.core.ResolvableType;

/** Converts Spring's view of a type into one that a contract can hold. */
final class SpringTypes {
  private SpringTypes() {}

  /** Returns the type with its variables filled in; the raw class if one is unknown. */
  static Type resolved(ResolvableType type) {
    Class<?> raw = type.toClass();
    ResolvableType[] arguments = type.as(raw).getGenerics().clone();
    for (int i = 0; i < arguments.length; i++) {
      if (!(arguments[i].getType() instanceof WildcardType)) {
        if (arguments[i].resolve() == null) {
          return raw;
        }
        arguments[i] = ResolvableType.forType(resolved(arguments[i]));
      }
    }
    return arguments.length == 0 || arguments.length != raw.getTypeParameters().length
        ? raw
        : ResolvableType.forClassWithGenerics(raw, arguments).getType();
  }
}
