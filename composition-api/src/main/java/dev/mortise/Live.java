package dev.mortise;

import java.util.List;

/**
 * The current exports of a contract, whatever has been added, replaced or removed since this was
 * imported. Safe for use by several threads. The container owns every value.
 *
 * <pre>
 * Live&lt;Greeter&gt; greeters = container.live(Greeter.class);
 * try (var held = greeters.hold()) {
 *   held.get().forEach(each -&gt; each.greet("world"));
 * }
 * </pre>
 *
 * @param <T> the contract type
 */
public interface Live<T> {
  /**
   * Returns the current values, highest priority first. A part that fails to start is left out and
   * reported. A later change may close them; use {@link #hold} to prevent that.
   */
  List<T> all();

  /** Returns the current exports with their metadata, building none of them. */
  List<Lazy<T>> exports();

  /**
   * Returns the current values, none of which is closed until the handle is, or until the
   * container's drain limit has passed since it left. The caller closes the handle.
   */
  Handle<List<T>> hold();

  /**
   * Returns an object that sends each call to the current single export, and holds that export for
   * the length of the call, or until a {@code CompletionStage} or {@code Future} that it returns is
   * done. A call throws {@link CompositionException} if there is none, or a tie.
   *
   * @throws CompositionException if the contract is not an interface
   */
  T proxy();

  /**
   * Calls the listener after each change to these exports, on the thread that made the change. What
   * it throws is logged. It is removed when the result is closed, or the importing part is.
   */
  AutoCloseable onChange(Runnable listener);
}
