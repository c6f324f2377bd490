package dev.mortise;

/**
 * A value together with the duty to give it back. Safe for use by several threads.
 *
 * @param <T> the type of the value
 */
public interface Handle<T> extends AutoCloseable {
  /**
   * Returns the value.
   *
   * @throws IllegalStateException if this handle is closed
   */
  T get();

  /**
   * Gives the value back, closing the new instances that were built for it. A part that fails to
   * close is logged and reported, not thrown. Further calls do nothing.
   */
  @Override
  void close();
}
