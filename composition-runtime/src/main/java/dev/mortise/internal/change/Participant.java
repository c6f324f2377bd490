package dev.mortise.internal.change;

import java.util.List;

/** A container's listener on one source of parts. It can take part in a change, and refuse it. */
public interface Participant extends Runnable {
  Coordinator coordinator();

  /** Makes a change that has this one participant. */
  @Override
  default void run() {
    try (Turn turn = new Turn(this)) {
      new Transaction(turn, new Proposal(), List.of(this), null).run();
    }
  }
}
