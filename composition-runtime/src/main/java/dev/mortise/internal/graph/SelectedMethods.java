package dev.mortise.internal.graph;

import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.CallRule;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The methods of one export that an interceptor's rule selects. Where an annotation cannot be read,
 * a guard takes every method that might have it.
 */
final class SelectedMethods {
  final List<Method> methods = new ArrayList<>();

  /** Why the selection may be wrong, if it may. */
  @Nullable String doubt;

  private final String annotation;

  SelectedMethods(Wrapper interceptor, Class<?> contract, Class<?> implementation) {
    CallRule rule = Objects.requireNonNull(interceptor.rule);
    annotation = rule.annotation();
    boolean onType = annotation.isEmpty() || carries(contract) || carries(implementation);
    if (!onType) {
      doubt = whyUnreadable(implementation, contract);
    }
    List<Method> callable = new ArrayList<>(List.of(publicMethods(contract, interceptor.isGuard)));
    if (!annotation.isEmpty() && !contract.isInterface()) {
      addRestrictedMethods(contract, callable);
    }
    for (Method method : callable) {
      if (!Modifier.isStatic(method.getModifiers())
          && method.getDeclaringClass() != Object.class
          && rule.selectsMethod(method.getName())
          && (onType
              || (doubt != null && interceptor.isGuard)
              || carries(method)
              || implementationCarries(implementation, method))) {
        methods.add(method);
      }
    }
  }

  /** A class that names an absent library still works as a contract, unless a guard may want it. */
  private Method[] publicMethods(Class<?> contract, boolean guard) {
    try {
      return contract.getMethods();
    } catch (LinkageError absent) {
      if (contract.isInterface() || (guard && doubt != null)) {
        throw absent;
      }
      return new Method[0];
    }
  }

  /** Importers in its own package can call a class's methods although they are not public. */
  private static void addRestrictedMethods(Class<?> contract, List<Method> callable) {
    for (Class<?> type = contract; type != null; type = type.getSuperclass()) {
      try {
        for (Method method : type.getDeclaredMethods()) {
          if ((method.getModifiers() & (Modifier.PUBLIC | Modifier.PRIVATE)) == 0) {
            callable.add(method);
          }
        }
      } catch (LinkageError absent) {
        // One names an absent library, so only the public methods can be judged.
      }
    }
  }

  /**
   * The compiler copies annotations to bridge methods, so a generic implementation is found too.
   */
  private boolean implementationCarries(Class<?> implementation, Method method) {
    try {
      return carries(implementation.getMethod(method.getName(), method.getParameterTypes()));
    } catch (NoSuchMethodException | LinkageError seenByWhyUnreadable) {
      return false;
    }
  }

  private boolean carries(AnnotatedElement element) {
    return Arrays.stream(element.getAnnotations())
        .anyMatch(each -> each.annotationType().getName().equals(annotation));
  }

  /**
   * Reflection drops an annotation that it cannot see without a word, so the class file is asked.
   */
  private @Nullable String whyUnreadable(Class<?> implementation, Class<?> contract) {
    String failure = null;
    try {
      var unused = implementation.getMethods();
    } catch (LinkageError absent) {
      failure =
          "the methods of " + implementation.getName() + " cannot be read: " + Log.describe(absent);
    }
    List<Class<?>> types = new ArrayList<>(List.of(implementation, contract));
    for (int i = 0; i < types.size(); i++) {
      Class<?> type = types.get(i);
      if (type.getClassLoader() != null) {
        String reason = failure != null ? failure : whyInvisibleTo(type);
        if (reason != null && mayMention(type, failure != null)) {
          return reason;
        }
        Collections.addAll(types, type.getInterfaces());
        Optional.ofNullable(type.getSuperclass()).ifPresent(types::add);
      }
    }
    return null;
  }

  private @Nullable String whyInvisibleTo(Class<?> type) {
    try {
      Retention retention =
          Class.forName(annotation, false, type.getClassLoader()).getAnnotation(Retention.class);
      return retention != null && retention.value() == RetentionPolicy.RUNTIME
          ? null
          : annotation + " lacks @Retention(RUNTIME)";
    } catch (ClassNotFoundException | LinkageError absent) {
      return type.getName() + " cannot load " + annotation;
    }
  }

  private boolean mayMention(Class<?> type, boolean ifUnknown) {
    try (InputStream in = type.getResourceAsStream("/" + TypeRef.entryOf(type.getName()))) {
      byte[] descriptor =
          ("L" + annotation.replace('.', '/') + ";").getBytes(StandardCharsets.UTF_8);
      return in == null
          ? ifUnknown
          : new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
              .contains(new String(descriptor, StandardCharsets.ISO_8859_1));
    } catch (IOException unreadable) {
      return true;
    }
  }
}
