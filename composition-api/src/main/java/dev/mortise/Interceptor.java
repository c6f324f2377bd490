package dev.mortise;

import org.jspecify.annotations.Nullable;

/**
 * Code that runs around calls on exported interfaces. An interceptor is a shared part, so it can
 * have imports and is called by several threads at once. {@link Intercepts} says which calls.
 */
@SuppressWarnings("exports") // JSpecify is optional for users
@FunctionalInterface
public interface Interceptor {
  /**
   * Handles one call, usually by way of {@link Invocation#proceed}.
   *
   * @return the result for the caller
   * @throws Throwable what the caller is to see; checked exceptions that the method declares pass
   *     unwrapped
   */
  @Nullable Object intercept(Invocation invocation) throws Throwable;
}
