package dev.mortise.internal.change;

/** What is left to do when a change has been published or refused. It runs outside the turn. */
public interface Aftermath {
  /** Recomposes parts, and begins to close what is no longer needed. */
  void settle();

  /** Calls listeners. */
  void announce();

  /** Waits for what is being closed, though not for what is still in use. */
  void awaitClosing(long nanos);
}
