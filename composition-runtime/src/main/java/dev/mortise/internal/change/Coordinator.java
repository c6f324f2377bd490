package dev.mortise.internal.change;

import dev.mortise.report.ChangeRefusedException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** A container with its descendants, which change together under one lock. */
public interface Coordinator {
  /** Returns a number by which locks are taken in one order. */
  long order();

  ReentrantLock lock();

  /** Returns how many changes were made so far. */
  long revision();

  /**
   * Works out and builds what a change needs, visible to no one yet.
   *
   * @throws ChangeRefusedException if it cannot be made
   */
  Prepared prepare(List<Participant> signalled);
}
