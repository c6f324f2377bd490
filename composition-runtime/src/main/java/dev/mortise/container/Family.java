package dev.mortise.container;

import dev.mortise.internal.change.Coordinator;
import dev.mortise.internal.change.Participant;
import dev.mortise.internal.change.Prepared;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A root container and its descendants. They change together, under one lock that readers never
 * take.
 */
final class Family implements Coordinator {
  private static final AtomicLong FAMILIES = new AtomicLong();

  private final long order = FAMILIES.getAndIncrement();
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicLong revision = new AtomicLong();
  private volatile @Nullable Drain drain;

  /** The change that is being planned and built. */
  volatile @Nullable Change planning;

  @Override
  public long order() {
    return order;
  }

  @Override
  public ReentrantLock lock() {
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
    checkNotPlanning();
    List<Signal> signals = new ArrayList<>();
    for (Participant participant : signalled) {
      if (participant instanceof Signal signal
          && signal.home.family == this
          && signal.home.isRunning()) {
        signals.add(signal);
      }
    }
    Change change = new Change(this);
    change.prepare(signals);
    return change;
  }

  void checkNotPlanning() {
    if (planning != null) {
      throw new IllegalStateException(
          "A part that is being built for a change cannot make another change, or a child container, until it has started");
    }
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
