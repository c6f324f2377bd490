package dev.mortise.internal.invoke;

import dev.mortise.internal.model.TypeRef;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Learns when a call of a {@code suspend} function ends. The callee is given a suspended coroutine
 * of Kotlin's own making, as only that can be dispatched and cancelled; this is both its body and
 * its completion. Kotlin's types are known only by name.
 */
final class Resumption implements InvocationHandler {
  /** What is needed of one copy of Kotlin's library, by its {@code Continuation}. */
  private record Kotlin(Class<?> body, MethodHandle create, Method resume, Object suspended) {}

  private static final ClassValue<Kotlin> LIBRARIES =
      new ClassValue<>() {
        @Override
        protected Kotlin computeValue(Class<?> continuation) {
          String root = TypeRef.packageOf(continuation.getPackageName());
          Class<?> body =
              TypeRef.named(root + ".jvm.functions.Function1", continuation.getClassLoader())
                  .load();
          Class<?> intrinsics =
              TypeRef.named(
                      root + ".coroutines.intrinsics.IntrinsicsKt", continuation.getClassLoader())
                  .load();
          try {
            MethodHandles.Lookup lookup = MethodHandles.publicLookup();
            return new Kotlin(
                body,
                lookup.findStatic(
                    intrinsics,
                    "createCoroutineUnintercepted",
                    MethodType.methodType(continuation, body, continuation)),
                continuation.getMethod("resumeWith", Object.class),
                lookup
                    .findStatic(
                        intrinsics, "getCOROUTINE_SUSPENDED", MethodType.methodType(Object.class))
                    .invoke());
          } catch (Throwable e) {
            throw new IllegalStateException("Kotlin's library lacks what a suspend call needs", e);
          }
        }
      };

  private final Object caller;
  private final Object suspended;
  private final CompletableFuture<@Nullable Void> resumed = new CompletableFuture<>();

  private Resumption(Object caller, Object suspended) {
    this.caller = caller;
    this.suspended = suspended;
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
  static void listen(Method method, @Nullable Object[] arguments) throws Throwable {
    int last = arguments.length - 1;
    Object caller = isSuspending(method) ? arguments[last] : null;
    if (caller != null) {
      Class<?> type = method.getParameterTypes()[last];
      Kotlin kotlin = LIBRARIES.get(type);
      Object both =
          Proxy.newProxyInstance(
              type.getClassLoader(),
              new Class<?>[] {type, kotlin.body},
              new Resumption(caller, kotlin.suspended));
      Object coroutine = kotlin.create.invokeWithArguments(both, both);
      kotlin.resume.invoke(coroutine, "started");
      arguments[last] = coroutine;
    }
  }

  /**
   * Returns a future that ends with the call if the result says that it is suspended; else the
   * result.
   */
  static Object outcome(Enum<?> result, @Nullable Object[] arguments) {
    Object last = arguments.length == 0 ? null : arguments[arguments.length - 1];
    try {
      Object completion =
          last != null && result.name().equals("COROUTINE_SUSPENDED")
              ? last.getClass().getMethod("getCompletion").invoke(last)
              : null;
      return completion != null
              && Proxy.isProxyClass(completion.getClass())
              && Proxy.getInvocationHandler(completion) instanceof Resumption resumption
          ? resumption.resumed
          : result;
    } catch (ReflectiveOperationException replacedByAnInterceptor) {
      return result;
    }
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (method.getName().equals("invoke")) {
      return suspended;
    }
    if (method.getName().equals("resumeWith")) {
      // First, as the caller may go on for long on this thread.
      resumed.complete(null);
    }
    try {
      return method.invoke(caller, arguments);
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
  }
}
