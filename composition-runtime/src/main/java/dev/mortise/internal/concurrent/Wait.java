package dev.mortise.internal.concurrent;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One thread's wait for a {@link Claim}. A thread waits for one claim, and a claim has one holder,
 * so a circle can only be closed by a new wait, which looks for it by following that chain.
 */
final class Wait {

  private final Worker worker;
  private final Claim claim;
  private final Claim.Cost cost;
  private final boolean taking;
  private volatile Claim.@Nullable Outcome outcome;

  /**
   * A lock that the claim's holder waits for, of which only this thread can tell if it is its own.
   */
  private volatile @Nullable AbstractQueuedSynchronizer lockInTheWay;

  Wait(Worker worker, Claim claim, Claim.Cost cost, boolean taking) {
    this.worker = worker;
    this.claim = claim;
    this.cost = cost;
    this.taking = taking;
  }

  /** Joins the claim's waits. If that closes a circle, its cheapest wait ends. Needs the lock. */
  void enter(Set<Wait> waits) {
    waits.add(this);
    worker.waiting = this;
    Wait cheapest = this;
    for (Wait other = next(); other != null; other = other.next()) {
      if (other == this) {
        cheapest.endWith(Claim.Outcome.IN_CIRCLE);
        return;
      }
      cheapest = other.cost().compareTo(cheapest.cost()) < 0 ? other : cheapest;
    }
  }

  private @Nullable Wait next() {
    Worker holder = claim.holder;
    return holder == null ? null : holder.waiting;
  }

  private Claim.Cost cost() {
    return claim.lendable ? Claim.Cost.NONE : cost;
  }

  /**
   * Ends the wait unless it has ended, wakes its thread alone, and returns that. Needs the lock.
   */
  Worker endWith(Claim.Outcome result) {
    if (outcome == null) {
      Objects.requireNonNull(claim.waits).remove(this);
      worker.waiting = null;
      outcome = result;
      if (worker.thread() != Thread.currentThread()) {
        LockSupport.unpark(worker.thread());
      }
    }
    return worker;
  }

  Claim.Outcome sleep(@Nullable Subject subject, long nanos) {
    Task task = null;
    try {
      task = subject == null || outcome != null ? null : new Waiting(subject).begin();
      long start = nanos == Claim.FOREVER ? 0 : System.nanoTime();
      long left = nanos;
      while (outcome == null && left > 0 && !Thread.currentThread().isInterrupted()) {
        if (nanos == Claim.FOREVER) {
          LockSupport.park(claim);
        } else {
          LockSupport.parkNanos(claim, left);
          left = nanos - (System.nanoTime() - start);
        }
        AbstractQueuedSynchronizer lock = lockInTheWay;
        if (lock != null && JvmLocks.isHeldByThisThread(lock)) {
          giveWay();
        }
      }
    } finally {
      synchronized (Claim.LOCK) {
        endWith(
            Thread.currentThread().isInterrupted()
                ? Claim.Outcome.INTERRUPTED
                : Claim.Outcome.TIMED_OUT);
      }
      if (task != null) {
        task.end();
      }
    }
    return Objects.requireNonNull(outcome);
  }

  private void giveWay() {
    synchronized (Claim.LOCK) {
      endWith(Claim.Outcome.BEHIND_OWN_LOCK);
    }
  }

  private final class Waiting extends Task {
    private long nextLook;

    Waiting(Subject subject) {
      super(Wait.this.worker, subject, "Waiting for it");
    }

    @Override
    String doing() {
      Worker holder = claim.holder;
      return holder == null
          ? super.doing()
          : "Waiting for it, while " + holder.describe() + " is busy with it,";
    }

    @Override
    protected void check(@Nullable Task slowest) {
      if (cost != Claim.Cost.FAILED_PART || nanos() < Claim.MOMENT_NANOS || !isWorthLookingInto()) {
        return;
      }
      Worker last = lastHolder();
      if (last != null && JvmLocks.waitsFor(last.thread(), Wait.this.worker.thread())) {
        giveWay();
      } else if (last != null) {
        lockInTheWay = JvmLocks.lockAwaitedBy(last.thread());
        LockSupport.unpark(lockInTheWay == null ? null : Wait.this.worker.thread());
      }
    }

    /**
     * Asking the JVM stops all threads, and thousands may be waiting; so it is done ever less
     * often.
     */
    private boolean isWorthLookingInto() {
      boolean due = nanos() >= nextLook;
      nextLook = due ? 2 * nanos() : nextLook;
      return due;
    }

    private @Nullable Worker lastHolder() {
      synchronized (Claim.LOCK) {
        Wait last = Wait.this;
        for (Wait other = next(); other != null && outcome == null; other = other.next()) {
          last = other;
        }
        Worker holder = last.claim.holder;
        return outcome != null || holder == Worker.STARTING ? null : holder;
      }
    }

    /** A thread in place of one that waits for its turn would only wait too. */
    @Override
    boolean holdsUpItsThread() {
      return !taking;
    }

    /** Thousands of requests may wait for one part; the first speaks for them. */
    @Override
    boolean isWorthReporting() {
      synchronized (Claim.LOCK) {
        return outcome == null
            && Objects.requireNonNull(claim.waits).iterator().next() == Wait.this;
      }
    }
  }
}
