package dev.mortise.internal.invoke;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Handles the calls of one of the container's proxies. */
public abstract class Forwarder implements InvocationHandler {
  /** How a proxy passes its calls on. */
  protected enum Style {
    /** To {@link #forward}. */
    REFLECTIVE,
    /** The same, but default methods run as they are. */
    FUNCTION,
    /** To the object that {@link #hold} gives. */
    DIRECT
  }

  private static final Object[] NO_ARGUMENTS = {};

  protected Forwarder() {}

  protected Style style() {
    return Style.REFLECTIVE;
  }

  /** Finds and holds the object for one call of a direct proxy. */
  public Destination hold() {
    throw new IllegalStateException(style() + " proxies have no destination");
  }

  /**
   * Handles a call of one of the contract's methods; for a direct proxy, only if it is the JDK's or
   * the method suspends.
   */
  protected @Nullable Object forward(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    Destination destination = hold();
    Object result = null;
    try {
      result = call(destination.target, destination.loader, method, arguments);
      return result;
    } finally {
      destination.release(outcome(result, arguments));
    }
  }

  /** Returns what tells the end of a call: its result, or a future if it is suspended. */
  public static @Nullable Object outcome(@Nullable Object result, @Nullable Object[] arguments) {
    return result instanceof Enum<?> marker ? Resumption.outcome(marker, arguments) : result;
  }

  /** Returns what the proxy says of itself. */
  protected abstract String describe();

  @Override
  public final @Nullable Object invoke(
      Object proxy, Method method, @Nullable Object @Nullable [] given) throws Throwable {
    @Nullable Object[] arguments = given == null ? NO_ARGUMENTS : given;
    if (method.getDeclaringClass() != Object.class) {
      if (method.getReturnType() == Object.class) {
        Resumption.listen(method, arguments);
      }
      return forward(proxy, method, arguments);
    }
    return switch (method.getName()) {
      case "equals" -> proxy == arguments[0];
      case "hashCode" -> System.identityHashCode(proxy);
      default -> describe();
    };
  }

  public final Object proxyOf(Class<?> contract) {
    return proxyOf(contract.getClassLoader(), new Class<?>[] {contract});
  }

  /** Falls back on the JDK's proxy, which may implement what no other class can. */
  public final Object proxyOf(@Nullable ClassLoader loader, Class<?>[] contracts) {
    Object generated = contracts.length == 1 ? ProxyClasses.newProxy(this, contracts[0]) : null;
    return generated != null ? generated : Proxy.newProxyInstance(loader, contracts, this);
  }

  public static Forwarder of(Object proxy) {
    return proxy instanceof GeneratedProxy generated
        ? generated.forwarder
        : (Forwarder) Proxy.getInvocationHandler(proxy);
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
