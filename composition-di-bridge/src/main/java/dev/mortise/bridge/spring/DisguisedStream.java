package dev.mortise.bridge.spring;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/**
 * The answer to {@code ObjectProvider.stream()}. Spring checks a suggested value against the
 * element type and then uses it as the stream, so it has to be both.
 */
final class DisguisedStream {
  private DisguisedStream() {}

  static boolean canPassFor(Class<?> element) {
    if (!element.isInterface() || element.isSealed()) {
      return false;
    }
    for (Method method : element.getMethods()) {
      Method twin =
          ClassUtils.getMethodIfAvailable(
              Stream.class, method.getName(), method.getParameterTypes());
      if (twin != null
          && !Modifier.isStatic(method.getModifiers())
          && twin.getReturnType() != method.getReturnType()) {
        return false;
      }
    }
    return true;
  }

  static Object of(Stream<?> stream, Class<?> element) {
    return Proxy.newProxyInstance(
        element.getClassLoader(),
        new Class<?>[] {Stream.class, element},
        (proxy, method, arguments) -> {
          try {
            return method.invoke(stream, arguments);
          } catch (InvocationTargetException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
          }
        });
  }
}
