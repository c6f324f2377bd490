package dev.mortise.internal.concurrent;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Something that one thread has, and others may wait for: a part that it is starting, what it is
 * closing, or its turn to make a change. This is the only way in which Mortise waits for a part's
 * code, so a circle of waits is always seen, whatever it is made of.
 *
 * <p>A claim is either held once and {@link #release released} to all who {@link #await} it, or
 * {@link #take taken} and {@link #handOver handed over} by one thread after another.
 */
public class Claim {
  /** How long to wait for what should be quick, where going on without it does little harm. */
  public static final long MOMENT_NANOS = 1_000_000_000L;

  public static final long FOREVER = Long.MAX_VALUE;

  /** Guards who waits for what. Nobody sleeps under it. */
  static final Object LOCK = new Object();

  /** What it costs if a wait is given up. In a circle, the cheapest wait is. */
  public enum Cost {
    NONE,
    SMALL,
    FAILED_PART,
    FAILED_CHANGE
  }

  /** How a wait ended. */
  public enum Outcome {
    DONE,
    /** The holder waits for this thread, directly or through others. */
    IN_CIRCLE,
    /** The holder waits for a lock that this thread has, such as another container's. */
    BEHIND_OWN_LOCK,
    /** The thread is still interrupted. */
    INTERRUPTED,
    TIMED_OUT
  }

  /** Whether a thread in a circle can go ahead at no cost, as if the claim were its own. */
  public boolean lendable;

  /** Guarded by {@link #LOCK}, in the order of arrival; null until someone waits. */
  volatile @Nullable Set<Wait> waits;

  /** Not volatile, as each instance has a claim: others read it under {@link #LOCK}. */
  @Nullable Worker holder;

  private volatile boolean released;

  /** Creates a claim that is free. */
  public Claim() {}

  public Claim(Worker holder) {
    this.holder = holder;
  }

  /** Makes this thread the holder, in place of {@link Worker#STARTING}. */
  public final void adopt() {
    leaveTo(Worker.current());
  }

  /** Leaves the claim to a thread that is about to start. */
  public final void leaveToNewThread() {
    leaveTo(Worker.STARTING);
  }

  private void leaveTo(Worker worker) {
    synchronized (LOCK) {
      holder = worker;
    }
  }

  public final boolean isHeld() {
    synchronized (LOCK) {
      return holder != null;
    }
  }

  public final boolean isHeldBy(Worker worker) {
    return holder == worker;
  }

  public final boolean isWanted() {
    synchronized (LOCK) {
      Set<Wait> all = waits;
      return all != null && !all.isEmpty();
    }
  }

  /**
   * Waits until the claim is released.
   *
   * @param subject what to report if that takes long; null if the wait is too short for that
   */
  public final Outcome await(@Nullable Subject subject, Cost cost, long nanos) {
    return released ? Outcome.DONE : waitFor(false, subject, cost, nanos);
  }

  /** Waits likewise. A thread that was told to stop before still has to clean up. */
  public final void awaitDespiteEarlierInterrupt(@Nullable Subject subject, Cost cost, long nanos) {
    boolean interrupted = Thread.interrupted();
    try {
      await(subject, cost, nanos);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  public final void release() {
    holder = null;
    released = true;
    if (waits != null) {
      synchronized (LOCK) {
        for (Wait wait : List.copyOf(Objects.requireNonNull(waits))) {
          wait.endWith(Outcome.DONE);
        }
      }
    }
  }

  public final boolean isReleased() {
    return released;
  }

  /** Takes the claim if it is free. */
  public final boolean tryToTake(Worker worker) {
    synchronized (LOCK) {
      boolean free = holder == null;
      holder = free ? worker : holder;
      return free;
    }
  }

  /** Waits for those who came earlier. If the outcome is DONE, this thread holds the claim. */
  public final Outcome take(@Nullable Subject subject, Cost cost, long nanos) {
    return waitFor(true, subject, cost, nanos);
  }

  /** Gives the claim to the thread that has waited longest, if any. */
  public final void handOver() {
    synchronized (LOCK) {
      Set<Wait> all = waits;
      holder = all == null || all.isEmpty() ? null : all.iterator().next().endWith(Outcome.DONE);
    }
  }

  private Outcome waitFor(boolean taking, @Nullable Subject subject, Cost cost, long nanos) {
    Worker worker = Worker.current();
    Wait wait;
    synchronized (LOCK) {
      // Set before "released" is read, as release() writes and reads the other way round.
      Set<Wait> all = waits;
      if (all == null && (!taking || holder != null)) {
        all = new LinkedHashSet<>();
        waits = all;
      }
      if (taking ? holder == null : released) {
        holder = taking ? worker : null;
        return Outcome.DONE;
      }
      wait = new Wait(worker, this, cost, taking);
      wait.enter(Objects.requireNonNull(all));
    }
    return wait.sleep(subject, nanos);
  }
}
