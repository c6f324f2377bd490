package dev.mortise.bridge.internal;

import dev.mortise.Contract;
import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;

/** Finds the class behind a contract. */
public final class RawTypes {
  private RawTypes() {}

  /** Returns the class without its arguments; for a primitive, its box. */
  public static Class<?> of(Contract<?> contract) {
    Class<?> raw = erase(contract.type());
    return raw.isPrimitive() ? MethodType.methodType(raw).wrap().returnType() : raw;
  }

  private static Class<?> erase(Type type) {
    if (type instanceof ParameterizedType generic) {
      return erase(generic.getRawType());
    }
    if (type instanceof GenericArrayType array) {
      return erase(array.getGenericComponentType()).arrayType();
    }
    return type instanceof Class<?> plain ? plain : Object.class;
  }
}
