package dev.mortise;

import java.util.Optional;

/**
 * An export that is built on first use. Safe for use by several threads.
 *
 * <pre>
 * &#64;Import Lazy&lt;Printer&gt; printer; // built at the first printer.get()
 * </pre>
 *
 * @param <T> the contract type
 */
public interface Lazy<T> {
  /**
   * Returns the value, building it on the first call. The value belongs to whoever received this
   * import; the caller does not close it. A failed call can be tried again.
   *
   * @throws CompositionException if the part fails to start, or left before its first use
   */
  T get();

  /** Returns the export's metadata, without loading or building the part. */
  Metadata metadata();

  /** Returns the id of the plug-in that the export comes from; empty if it is the host's. */
  default Optional<String> pluginId() {
    return Optional.empty();
  }
}
