package dev.mortise.definition;

/**
 * A DI container that lives as a part does; see {@link Embeds}. It is closed after its exports have
 * drained. Implementations must be safe for use by several threads.
 */
public interface EmbeddedContainer extends AutoCloseable {
  /**
   * Starts the container for an annotated class, before any of its exports is visible. What this
   * throws fails the part; {@link #close} is then not called.
   */
  void start(Class<?> annotated);

  /** Returns the container's object of a managed class. */
  Object objectOf(Class<?> managed);

  /** Returns the object that the container has made from a managed method. */
  Object objectOf(Class<?> declarer, String method);

  @Override
  void close();
}
