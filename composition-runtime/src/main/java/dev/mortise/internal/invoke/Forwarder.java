package dev.mortise.internal.invoke;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The base of the container's proxies. A proxy is defined in its contract's loader, and equals only
 * itself.
 */
public abstract class Forwarder implements InvocationHandler {
  private static final Object[] NO_ARGUMENTS = {};

  protected Forwarder() {}

  /** Handles a call of one of the contract's methods. */
  protected abstract @Nullable Object forward(
      Object proxy, Method method, @Nullable Object[] arguments) throws Throwable;

  /** Returns what the proxy says of itself. */
  protected abstract String describe();

  @Override
  public final @Nullable Object invoke(
      Object proxy, Method method, @Nullable Object @Nullable [] given) throws Throwable {
    @Nullable Object[] arguments = given == null ? NO_ARGUMENTS : given;
    if (method.getDeclaringClass() != Object.class) {
      return forward(proxy, method, arguments);
    }
    return switch (method.getName()) {
      case "equals" -> proxy == arguments[0];
      case "hashCode" -> System.identityHashCode(proxy);
      default -> describe();
    };
  }

  public final Object proxyOf(Class<?> contract) {
    return Proxy.newProxyInstance(contract.getClassLoader(), new Class<?>[] {contract}, this);
  }

  /** Calls the method under the part's context loader, and throws just what it threw. */
  @SuppressWarnings(
      "deprecation") // isAccessible is the cheap way to ask whether this was done already
  public static @Nullable Object call(
      Object target, @Nullable ClassLoader loader, Method method, @Nullable Object[] arguments)
      throws Throwable {
    if (!method.isAccessible()) {
      method.trySetAccessible();
    }
    ClassLoader before = ContextLoader.enter(loader);
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw NativeAdvice.addedTo(Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      ContextLoader.exit(before);
    }
  }
}
