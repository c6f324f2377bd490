package dev.mortise.internal.model;

import dev.mortise.CompositionException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Answers the methods of a view that is an annotation or an interface. */
final class MetadataView implements InvocationHandler {
  private final Class<?> type;
  private final Map<String, Object> values;

  MetadataView(Class<?> type, Map<String, Object> values) {
    this.type = type;
    this.values = values;
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    Object value = arguments == null ? values.get(method.getName()) : null;
    if (value != null) {
      return value.getClass().isArray() ? copyOf(value) : value;
    }
    if (method.isDefault()) {
      return DefaultMethods.invoke(proxy, method, arguments);
    }
    return switch (method.getName()) {
      case "annotationType" -> type;
      case "equals" -> arguments != null && hasSameMembers(arguments[0]);
      case "hashCode" -> annotationHash();
      case "toString" -> type.getName() + values;
      default ->
          throw new CompositionException(
              method + " takes parameters, so metadata cannot answer it");
    };
  }

  private static Object copyOf(Object array) {
    int length = Array.getLength(array);
    Object copy = Array.newInstance(array.getClass().getComponentType(), length);
    System.arraycopy(array, 0, copy, 0, length);
    return copy;
  }

  private boolean hasSameMembers(@Nullable Object other) throws ReflectiveOperationException {
    if (!type.isInstance(other)) {
      return false;
    }
    for (Map.Entry<String, Object> member : values.entrySet()) {
      Method method = type.getMethod(member.getKey());
      method.trySetAccessible();
      if (!Objects.deepEquals(member.getValue(), method.invoke(other))) {
        return false;
      }
    }
    return true;
  }

  /** The hash that {@link Annotation#hashCode} prescribes. */
  private int annotationHash() {
    int hash = 0;
    for (Map.Entry<String, Object> member : values.entrySet()) {
      // deepHashCode knows every array type, and adds 31 for the array that wraps the value.
      hash +=
          (127 * member.getKey().hashCode())
              ^ (Arrays.deepHashCode(new Object[] {member.getValue()}) - 31);
    }
    return hash;
  }
}
