package dev.mortise.internal.classloading;

import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the packages whose classes pass through a contract, and so must be the same on both sides.
 */
final class Signatures {
  private final Set<Class<?>> seen = new HashSet<>();
  private final Deque<Class<?>> open = new ArrayDeque<>();

  private Signatures() {}

  /**
   * Follows the public and protected members to any depth: a library type brings its own
   * signatures.
   */
  static Set<String> packagesOf(TypeRef contract) {
    Signatures signatures = new Signatures();
    Set<String> packages = new HashSet<>();
    try {
      signatures.add(contract.load());
    } catch (LinkageError unloadable) {
      return packages;
    }
    while (!signatures.open.isEmpty()) {
      Class<?> type = signatures.open.remove();
      packages.add(type.getPackageName());
      try {
        signatures.addSignaturesOf(type);
      } catch (LinkageError
          | TypeNotPresentException
          | MalformedParameterizedTypeException optionalDependency) {
        // A class that names an absent one is still shared itself.
      }
    }
    return packages;
  }

  private void addSignaturesOf(Class<?> type) {
    add(type.getGenericSuperclass());
    addAll(type.getGenericInterfaces());
    for (Method method : type.getDeclaredMethods()) {
      if (isVisible(method.getModifiers())) {
        add(method.getReturnType());
        add(method.getGenericReturnType());
        addParameters(method);
      }
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isVisible(constructor.getModifiers())) {
        addParameters(constructor);
      }
    }
    for (Field field : type.getDeclaredFields()) {
      if (isVisible(field.getModifiers())) {
        add(field.getGenericType());
      }
    }
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private void addParameters(Executable executable) {
    addAll(executable.getParameterTypes());
    addAll(executable.getGenericParameterTypes());
    addAll(executable.getExceptionTypes());
  }

  private void addAll(Type[] types) {
    for (Type type : types) {
      add(type);
    }
  }

  private void add(@Nullable Type type) {
    if (type instanceof Class<?> plain) {
      if (plain.isArray()) {
        add(plain.getComponentType());
      } else if (plain.getClassLoader() != null
          && plain.getClassLoader() != ClassLoader.getPlatformClassLoader()
          && seen.add(plain)) {
        open.add(plain);
      }
    } else if (type instanceof ParameterizedType generic) {
      add(generic.getRawType());
      addAll(generic.getActualTypeArguments());
    } else if (type instanceof WildcardType wildcard) {
      addAll(wildcard.getUpperBounds());
      addAll(wildcard.getLowerBounds());
    } else if (type instanceof GenericArrayType array) {
      add(array.getGenericComponentType());
    }
  }
}
