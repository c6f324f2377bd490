package dev.mortise.container;

import dev.mortise.internal.change.Coordinator;
import dev.mortise.internal.change.Participant;
import dev.mortise.internal.change.Prepared;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A root container and its descendants. They change together, under one lock that readers never
 * take.
 */
final class Family implements Coordinator {
  private static final AtomicLong FAMILIES = new AtomicLong();

  private final long order = FAMILIES.getAndIncrement();
  private final FamilyLock lock = new FamilyLock();
  private final AtomicLong revision = new AtomicLong();
  private volatile @Nullable Drain drain;

  /** The change that is being planned and built. */
  volatile @Nullable Change planning;

  @Override
  public long order() {
    return order;
  }

  @Override
  public FamilyLock lock() {
    return lock;
  }

  @Override
  public long revision() {
    return revision.get();
  }

  void countChange() {
    revision.incrementAndGet();
  }

  @Override
  public Prepared prepare(List<Participant> signalled) {
    List<Signal> signals = new ArrayList<>();
    for (Participant participant : signalled) {
      if (participant instanceof Signal signal
          && signal.home.family == this
          && signal.home.isRunning()) {
        signals.add(signal);
      }
    }
    Change outer = planning;
    if (outer != null && !signals.stream().allMatch(signal -> outer.hasMade(signal.home))) {
      throw new IllegalStateException(
          "A part that is being built for a change can change only the child containers that it makes, until it has started");
    }
    Change change = new Change(this, outer);
    change.prepare(signals);
    return change;
  }

  /** Must be called under the lock. */
  Drain drain() {
    Drain existing = drain;
    if (existing == null) {
      existing = new Drain();
      drain = existing;
    }
    return existing;
  }

  void sweepDraining() {
    Drain existing = drain;
    if (existing != null) {
      existing.sweep();
    }
  }

  void closeDraining(Home home) {
    Drain existing = drain;
    if (existing != null) {
      existing.expire(home);
    }
  }
}
