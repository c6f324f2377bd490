package dev.mortise.internal.model;

import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** The primitive types and their boxes. */
public final class Primitives {
  private Primitives() {}

  static @Nullable Class<?> named(String name) {
    return switch (name) {
      case "boolean" -> boolean.class;
      case "byte" -> byte.class;
      case "char" -> char.class;
      case "short" -> short.class;
      case "int" -> int.class;
      case "long" -> long.class;
      case "float" -> float.class;
      case "double" -> double.class;
      case "void" -> void.class;
      default -> null;
    };
  }

  /** Returns the box of a primitive type, and any other type as it is. */
  public static Class<?> box(Class<?> type) {
    return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
  }
}
