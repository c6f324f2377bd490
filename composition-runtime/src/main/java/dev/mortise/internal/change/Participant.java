package dev.mortise.internal.change;

import java.util.List;

/** A container's listener on one source of parts. It can take part in a change, and refuse it. */
public interface Participant extends Runnable {
  Coordinator coordinator();

  /**
   * Has something run once the container is bound, and before any part starts; or once it has
   * failed to start.
   *
   * @return false if it is too late for that
   */
  boolean whenBound(Runnable step);

  /** Makes a change that has this one participant. */
  @Override
  default void run() {
    try (Turn turn = new Turn(this)) {
      new Transaction(turn, new Proposal(), List.of(this), null).run();
    }
  }
}
