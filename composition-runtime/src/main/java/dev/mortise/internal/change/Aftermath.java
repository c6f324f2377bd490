package dev.mortise.internal.change;

import java.util.List;

/** What is left to do when a change has been published or refused. It runs outside the turn. */
public interface Aftermath {
  /** Returns the steps that recompose parts, and begin to close what is no longer needed. */
  default List<Runnable> recompositions() {
    return List.of();
  }

  default List<Runnable> listeners() {
    return List.of();
  }

  /** Waits for what is being closed, though not for what is still in use. */
  void awaitClosing(long nanos);
}
