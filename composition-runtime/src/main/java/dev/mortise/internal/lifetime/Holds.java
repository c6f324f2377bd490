package dev.mortise.internal.lifetime;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Counts the calls and handles that keep something from being closed (rule 24).
 *
 * <p>Once two threads have met on the counter, each counts on a cache line of its own. The sum is
 * read only after {@link #retire}. Every accepted hold was counted before that, so a sum that is
 * read while holds end can be too high, but never too low.
 */
@SuppressWarnings("serial") // it extends its first counter only to spare each call a step
public final class Holds extends AtomicInteger {
  /**
   * The counters of two threads lie this many ints apart, beyond what a processor fetches at once.
   */
  private static final int SPACING = 32;

  private volatile @Nullable AtomicIntegerArray stripes;
  private volatile @Nullable Runnable whenIdle;

  public Holds() {}

  /**
   * Counts a hold, and returns false if it comes too late. Either way the caller must {@link
   * #exit}.
   */
  public boolean enter() {
    add(1);
    if (whenIdle == null) {
      return true;
    }
    // Moved to the counter that is read last, or a sum could have its end but not its beginning.
    incrementAndGet();
    add(-1);
    return false;
  }

  /** Ends a hold, on any thread. */
  public void exit() {
    add(-1);
    Runnable retired = whenIdle;
    if (retired != null && count() == 0) {
      retired.run();
    }
  }

  /**
   * Refuses further holds.
   *
   * @param whenIdle is run by the thread that ends the last one, and perhaps again later
   */
  public void retire(Runnable whenIdle) {
    this.whenIdle = whenIdle;
  }

  /** Accepts holds again. */
  void reopen() {
    whenIdle = null;
  }

  public boolean isRetired() {
    return whenIdle != null;
  }

  /** Returns how many holds there are, or somewhat more while some end. */
  public int count() {
    // The first counter is read last: a refused hold is counted there, and may end on a stripe.
    AtomicIntegerArray spread = stripes;
    int count = 0;
    for (int i = SPACING; spread != null && i < spread.length(); i += SPACING) {
      count += spread.get(i);
    }
    return count + get();
  }

  private void add(int delta) {
    AtomicIntegerArray spread = stripes;
    if (spread == null) {
      int count = get();
      if (compareAndSet(count, count + delta)) {
        return;
      }
      spread = spread();
    }
    // The first line is left empty, as every thread reads the array's length from it.
    spread.getAndAdd((Stripes.ofThisThread() + 1) * SPACING, delta);
  }

  private synchronized AtomicIntegerArray spread() {
    if (stripes == null) {
      stripes = new AtomicIntegerArray((Stripes.COUNT + 1) * SPACING);
    }
    return stripes;
  }
}
