package dev.mortise.internal.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Makes many {@link Published} values change by one write, so that no reader sees some old and some
 * new (rule 20). Readers take no lock.
 */
public abstract class Publication {
  /** Held for the moment of publishing, and never while a part's code runs. */
  public static final Object LOCK = new Object();

  /** Raising this is the one write. */
  private static final AtomicLong COUNT = new AtomicLong();

  private static volatile boolean underWay;

  private final List<Published<?>> staged = new ArrayList<>();

  protected Publication() {}

  /** Returns how many publications there have been. */
  public static long count() {
    return COUNT.get();
  }

  /**
   * Lets a publication that is under way end. A thread calls this between doing something that
   * {@link #isStillValid} looks for and reading a published value: then either the publication sees
   * what it did, or it sees what was published.
   */
  public static void awaitEnd() {
    if (underWay) {
      synchronized (LOCK) {
        assert !underWay;
      }
    }
  }

  /** Returns false if something has happened that the new values do not allow for. */
  protected abstract boolean isStillValid();

  /** Passes each new value to {@link #stage}. */
  protected abstract void stageAll();

  public final <T> void stage(Published<T> published, T next) {
    published.stage(next, count() + 1);
    staged.add(published);
  }

  /** Publishes all values; or none, and returns false, if they are no longer valid. */
  public final boolean publish() {
    synchronized (LOCK) {
      underWay = true;
      try {
        if (!isStillValid()) {
          return false;
        }
        stageAll();
        COUNT.incrementAndGet();
        return true;
      } finally {
        for (Published<?> published : staged) {
          published.unstage();
        }
        staged.clear();
        underWay = false;
      }
    }
  }
}
