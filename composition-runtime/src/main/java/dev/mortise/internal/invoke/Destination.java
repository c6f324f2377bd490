package dev.mortise.internal.invoke;

import org.jspecify.annotations.Nullable;

/**
 * The object that a direct proxy calls. The proxy notes the context loader, has its forwarder
 * {@link Forwarder#hold hold} one of these, calls what {@link #begin} gives, and tells how that
 * ended.
 */
public abstract class Destination {
  final Object target;
  final @Nullable ClassLoader loader;

  protected Destination(Object target, @Nullable ClassLoader loader) {
    this.target = target;
    this.loader = loader;
  }

  /** Ends the hold, now or once the result is done. */
  protected abstract void release(@Nullable Object result);

  public final Object begin() {
    ContextLoader.enter(loader);
    return target;
  }

  public static void returned(
      @Nullable Object result, @Nullable ClassLoader before, Destination destination) {
    ContextLoader.exit(before);
    destination.release(result);
  }

  /** Returns what the proxy is to throw. */
  public static Throwable threw(
      Throwable thrown, @Nullable ClassLoader before, Destination destination) {
    returned(null, before, destination);
    return NativeAdvice.addedTo(thrown);
  }
}
