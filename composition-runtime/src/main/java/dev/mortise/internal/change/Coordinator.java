package dev.mortise.internal.change;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** A container with its descendants, which change together. */
public abstract class Coordinator extends TurnQueue {
  private static final AtomicLong COUNT = new AtomicLong();

  /** Turns are taken in this order. */
  final long order = COUNT.getAndIncrement();

  protected Coordinator() {
    super("the container");
  }

  /** Returns how many changes were made so far. */
  public abstract long revision();

  /**
   * Begins one attempt at a change.
   *
   * @param nested whether this thread is building a part for another change to these containers
   */
  protected abstract Attempt attempt(
      List<Participant> participants, Proposal proposal, boolean nested);
}
