package dev.mortise.internal.invoke;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the continuation of a call of a {@code suspend} function, to learn when the call
 * ends. Kotlin's types are known only by name.
 */
final class Resumption implements InvocationHandler {
  private final Object caller;
  private final CompletableFuture<@Nullable Void> resumed = new CompletableFuture<>();

  private Resumption(Object caller) {
    this.caller = caller;
  }

  static boolean isSuspending(Method method) {
    int count = method.getParameterCount();
    return count > 0
        && method
            .getParameterTypes()[count - 1]
            .getName()
            .endsWith("kotlin.coroutines.Continuation");
  }

  /** Replaces the continuation among the arguments, if the method takes one. */
  static void listen(Method method, @Nullable Object[] arguments) {
    int last = arguments.length - 1;
    Object caller = isSuspending(method) ? arguments[last] : null;
    if (caller != null) {
      Class<?> type = method.getParameterTypes()[last];
      arguments[last] =
          Proxy.newProxyInstance(
              type.getClassLoader(), new Class<?>[] {type}, new Resumption(caller));
    }
  }

  /**
   * Returns a future that ends with the call if the result says that it is suspended; else the
   * result.
   */
  static @Nullable Object outcome(Enum<?> result, @Nullable Object[] arguments) {
    Object last = arguments.length == 0 ? null : arguments[arguments.length - 1];
    return result.name().equals("COROUTINE_SUSPENDED")
            && last != null
            && Proxy.isProxyClass(last.getClass())
            && Proxy.getInvocationHandler(last) instanceof Resumption resumption
        ? resumption.resumed
        : result;
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (method.getName().equals("equals")) {
      return arguments != null && proxy == arguments[0];
    }
    boolean resumes = method.getName().equals("resumeWith");
    if (resumes) {
      // First, as the caller may go on for long on this thread.
      resumed.complete(null);
    }
    try {
      return method.invoke(resumes ? dispatched() : caller, arguments);
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
  }

  /**
   * A function that only calls another would ask its continuation for the caller's dispatcher, and
   * cannot ask this.
   */
  private Object dispatched() throws ReflectiveOperationException {
    for (Class<?> type = caller.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().endsWith("kotlin.coroutines.jvm.internal.ContinuationImpl")) {
        return type.getMethod("intercepted").invoke(caller);
      }
    }
    return caller;
  }
}
