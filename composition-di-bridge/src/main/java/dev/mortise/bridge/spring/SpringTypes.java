package dev.mortise.bridge.spring;

import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import org.springframework.core.ResolvableType;

/** Converts Spring's view of a type into one that a contract can hold. */
final class SpringTypes {
  private static final int DEEPEST = 6;

  private SpringTypes() {}

  /** Returns the type with its variables filled in; the raw class if one is unknown. */
  static Type resolved(ResolvableType type) {
    return resolved(type, 0);
  }

  private static Type resolved(ResolvableType type, int depth) {
    Class<?> raw = type.toClass();
    // Spring fills the variables of a raw type with their bounds, which may name the type again.
    if (depth > DEEPEST || (type.getType() instanceof Class<?>)) {
      return raw;
    }
    ResolvableType[] arguments = type.as(raw).getGenerics().clone();
    for (int i = 0; i < arguments.length; i++) {
      if (!(arguments[i].getType() instanceof WildcardType)) {
        if (arguments[i].resolve() == null) {
          return raw;
        }
        arguments[i] = ResolvableType.forType(resolved(arguments[i], depth + 1));
      }
    }
    return arguments.length == 0 || arguments.length != raw.getTypeParameters().length
        ? raw
        : ResolvableType.forClassWithGenerics(raw, arguments).getType();
  }
}
