package dev.mortise;

import java.lang.reflect.Method;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One intercepted call. It is confined to the calling thread. */
@SuppressWarnings("exports") // JSpecify is optional for users
public interface Invocation {
  /** Returns the called method of the contract. */
  Method method();

  /** Returns the arguments. Changes to the array are passed on by {@link #proceed}. */
  @Nullable Object[] arguments();

  /** Returns the metadata of the called export. */
  Metadata metadata();

  /** Returns the id of the plug-in that the called export comes from; empty if it is the host's. */
  default Optional<String> pluginId() {
    return Optional.empty();
  }

  /**
   * Calls the next interceptor, or the part. It may be called again, to retry.
   *
   * @throws Throwable whatever the rest of the chain throws, unwrapped
   */
  @Nullable Object proceed() throws Throwable;
}
