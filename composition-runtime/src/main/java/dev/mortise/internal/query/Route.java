package dev.mortise.internal.query;

import dev.mortise.internal.invoke.Destination;
import dev.mortise.internal.lifetime.AsyncResults;
import dev.mortise.internal.lifetime.Holds;
import org.jspecify.annotations.Nullable;

/** Where the calls through a {@code Live.proxy()} go, in one state. */
final class Route extends Destination {
  private final State state;
  private final Holds holds;

  Route(State state, Holds holds, Object target, @Nullable ClassLoader loader) {
    super(target, loader);
    this.state = state;
    this.holds = holds;
  }

  @Override
  protected void release(@Nullable Object result) {
    AsyncResults.endCall(result, holds);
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
