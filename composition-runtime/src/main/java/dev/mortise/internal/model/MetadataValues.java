package dev.mortise.internal.model;

import dev.mortise.CompositionException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Converts plain metadata into typed views and their members. */
final class MetadataValues {
  private MetadataValues() {}

  static <V> V view(Map<?, ?> entries, Class<V> type, @Nullable ClassLoader loader) {
    if (type.isRecord()) {
      return record(entries, type, loader);
    }
    if (!type.isInterface()) {
      throw new CompositionException(
          type.getName() + " cannot be a metadata view: it is no annotation, interface or record");
    }
    Map<String, Object> values = new TreeMap<>();
    for (Method method : type.getMethods()) {
      if (Modifier.isStatic(method.getModifiers())
          || method.getParameterCount() > 0
          || method.getDeclaringClass() == Annotation.class
          || method.getName().equals("toString")
          || method.getName().equals("hashCode")) {
        continue;
      }
      String key = keyOf(method.getName(), entries);
      if (entries.containsKey(key) || (method.getDefaultValue() == null && !method.isDefault())) {
        TypeRef declarer = ReflectedTypes.asSupertype(TypeRef.of(type), method.getDeclaringClass());
        TypeRef wanted =
            TypeRef.of(method.getGenericReturnType()).substitute(ReflectedTypes.valuesIn(declarer));
        values.put(method.getName(), member(entries, key, wanted, type, loader));
      } else if (method.getDefaultValue() != null) {
        values.put(method.getName(), method.getDefaultValue());
      }
    }
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {type}, new MetadataView(type, values)));
  }

  private static <V> V record(Map<?, ?> entries, Class<V> type, @Nullable ClassLoader loader) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    Object[] values = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      types[i] = components[i].getType();
      values[i] =
          member(
              entries,
              components[i].getName(),
              TypeRef.of(components[i].getGenericType()),
              type,
              loader);
    }
    try {
      Constructor<V> constructor = type.getDeclaredConstructor(types);
      constructor.trySetAccessible();
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
      throw new CompositionException(
          "Cannot make the metadata view " + type.getName() + ": " + cause, cause);
    }
  }

  private static String keyOf(String method, Map<?, ?> entries) {
    int prefix = method.startsWith("get") ? 3 : method.startsWith("is") ? 2 : 0;
    if (entries.containsKey(method)
        || prefix == 0
        || method.length() == prefix
        || !Character.isUpperCase(method.charAt(prefix))) {
      return method;
    }
    String lowered = Character.toLowerCase(method.charAt(prefix)) + method.substring(prefix + 1);
    String property = method.substring(prefix);
    // As in JavaBeans, getURL() reads URL.
    boolean acronym = property.length() > 1 && Character.isUpperCase(property.charAt(1));
    return acronym && !entries.containsKey(lowered) ? property : lowered;
  }

  private static Object member(
      Map<?, ?> entries, String key, TypeRef type, Class<?> view, @Nullable ClassLoader loader) {
    Object value = entries.get(key);
    if (type.is("java.util.Optional")) {
      return value == null
          ? Optional.empty()
          : Optional.of(convert(key, value, elementOf(type), loader));
    }
    if (isSeveral(type.load())) {
      return several(key, value, type, loader);
    }
    if (value == null) {
      throw new CompositionException(
          "The metadata has no \""
              + key
              + "\", which "
              + view.getName()
              + " needs; its keys are "
              + entries.keySet());
    }
    return convert(key, value, type, loader);
  }

  private static boolean isSeveral(Class<?> type) {
    return type.isArray() || type == List.class || type == Collection.class || type == Set.class;
  }

  private static TypeRef elementOf(TypeRef type) {
    TypeRef element = type.arguments.isEmpty() ? TypeRef.OBJECT : type.arguments.get(0);
    return element.kind == TypeRef.Kind.EXTENDS ? element.arguments.get(0) : element;
  }

  private static Object several(
      String key, @Nullable Object value, TypeRef type, @Nullable ClassLoader loader) {
    List<Object> converted = new ArrayList<>();
    for (Object element : elements(value)) {
      converted.add(convert(key, element, elementOf(type), loader));
    }
    if (type.kind != TypeRef.Kind.ARRAY) {
      return type.load() == Set.class
          ? Collections.unmodifiableSet(new LinkedHashSet<>(converted))
          : List.copyOf(converted);
    }
    Object array = Array.newInstance(elementOf(type).load(), converted.size());
    for (int i = 0; i < converted.size(); i++) {
      Array.set(array, i, converted.get(i));
    }
    return array;
  }

  static Collection<?> elements(@Nullable Object value) {
    return value == null
        ? List.of()
        : value instanceof Collection<?> several ? several : List.of(value);
  }

  static String text(Object value) {
    return value instanceof Enum<?> constant
        ? constant.name()
        : value instanceof Class<?> type ? type.getName() : value.toString();
  }

  static Object convert(String key, Object value, TypeRef wanted, @Nullable ClassLoader loader) {
    Class<?> type = Primitives.box(wanted.load());
    if (isSeveral(type) && !wanted.isWildcard() && !(type.isArray() && type.isInstance(value))) {
      return several(key, value, wanted, loader);
    }
    if (type.isInstance(value)) {
      return value;
    }
    if (value instanceof Map<?, ?> nested) {
      return view(nested, type, loader);
    }
    if (value instanceof List<?> several && several.size() == 1) {
      return convert(key, several.get(0), wanted, loader);
    }
    String failure =
        "The metadata \""
            + key
            + "\" is "
            + value
            + ", which is no "
            + wanted.load().getSimpleName();
    try {
      Object converted = value instanceof Collection<?> ? null : parse(text(value), type, loader);
      if (converted == null) {
        throw new CompositionException(failure);
      }
      return converted;
    } catch (NumberFormatException | LinkageError e) {
      throw new CompositionException(failure, e);
    }
  }

  private static @Nullable Object parse(String text, Class<?> type, @Nullable ClassLoader loader) {
    if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        if (text(constant).equals(text)) {
          return constant;
        }
      }
      return null;
    }
    return switch (type.getName()) {
      case "java.lang.String" -> text;
      case "java.lang.Class" -> classNamed(text, loader).load();
      case "java.lang.Boolean" ->
          (text.equals("true") || text.equals("false")) ? Boolean.valueOf(text) : null;
      case "java.lang.Character" -> text.length() == 1 ? Character.valueOf(text.charAt(0)) : null;
      case "java.lang.Byte" -> Byte.valueOf(text);
      case "java.lang.Short" -> Short.valueOf(text);
      case "java.lang.Integer" -> Integer.valueOf(text);
      case "java.lang.Long" -> Long.valueOf(text);
      case "java.lang.Float" -> Float.valueOf(text);
      case "java.lang.Double" -> Double.valueOf(text);
      default -> null;
    };
  }

  private static TypeRef classNamed(String name, @Nullable ClassLoader loader) {
    return name.endsWith("[]")
        ? TypeRef.compound(
            TypeRef.Kind.ARRAY, classNamed(name.substring(0, name.length() - 2), loader))
        : TypeRef.named(name, loader);
  }
}
