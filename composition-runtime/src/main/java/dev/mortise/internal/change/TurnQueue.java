package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.concurrent.Worker;

/** A catalog, or a container with its descendants: something that one thread changes at a time. */
public class TurnQueue extends Claim implements Subject {
  private final String name;

  public TurnQueue(String name) {
    this.name = name;
  }

  @Override
  public final String name() {
    return name;
  }

  /** Returns whether this thread builds, recomposes or closes a part for a change to this. */
  public final boolean isBeingChangedByCaller() {
    Worker worker = Worker.current();
    return isHeldBy(worker) || worker.changing == this;
  }
}
