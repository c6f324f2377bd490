package dev.mortise.internal.query;

import dev.mortise.internal.lifetime.Holds;
import org.jspecify.annotations.Nullable;

/** Where the calls through a {@code Live.proxy()} go, in one state. */
final class Route {
  final State state;
  final Holds holds;
  final Object target;
  final @Nullable ClassLoader loader;

  Route(State state, Holds holds, Object target, @Nullable ClassLoader loader) {
    this.state = state;
    this.holds = holds;
    this.target = target;
    this.loader = loader;
  }

  /** Holds the part; or returns false, and holds nothing, if it has left or the state is past. */
  boolean tryToHold(QueriedContainer container) {
    // In this order: a part that was stopped takes holds again in a later state.
    boolean held = holds.enter() && state == container.publishedState();
    if (!held) {
      holds.exit();
    }
    return held;
  }
}
