package dev.mortise.internal.concurrent;

import dev.mortise.internal.logging.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Runs checks ten times a second, on a thread that exists only while there are any. */
public final class Poller implements Runnable {
  /** Keeps the time limits. Its checks run no code of a part. */
  public static final Poller WATCHDOG = new Poller("mortise-watchdog");

  static final long PAUSE_NANOS = 100_000_000;

  /** So that a host which is seldom busy does not start a thread each time. */
  private static final int IDLE_ROUNDS = 10;

  /** Something to look at again and again. */
  public abstract static class Check {
    private volatile boolean queued;

    protected Check() {}

    /** Returns whether to go on looking. One more look comes in any case. */
    protected abstract boolean check(long now);
  }

  private final String threadName;

  // Guarded by this.
  private List<Check> queue = new ArrayList<>();
  private boolean running;

  /** The thread's own: what is owed its one more look. */
  private List<Check> finished = List.of();

  public Poller(String threadName) {
    this.threadName = threadName;
  }

  /** Has a check run at least once more. */
  public void add(Check check) {
    if (!check.queued) {
      enqueue(check);
    }
  }

  private synchronized void enqueue(Check check) {
    if (!running) {
      Threads.start(threadName, this);
      running = true;
    }
    if (!check.queued) {
      queue.add(check);
      check.queued = true;
    }
  }

  @Override
  public void run() {
    int idle = 0;
    while (idle < IDLE_ROUNDS || !stopIfIdle()) {
      Thread.interrupted();
      LockSupport.parkNanos(PAUSE_NANOS);
      idle = runChecks() ? 0 : idle + 1;
    }
  }

  private synchronized boolean stopIfIdle() {
    running = !queue.isEmpty();
    return !running;
  }

  private boolean runChecks() {
    List<Check> due;
    synchronized (this) {
      due = queue;
      queue = new ArrayList<>();
    }
    // No method reference: the first in a JVM costs a starting host milliseconds.
    for (Check check : finished) {
      boolean unused = goesOn(check);
    }
    finished = new ArrayList<>();
    for (Check check : due) {
      // Cleared first, so that whatever happens from now on queues it again.
      check.queued = false;
      if (!goesOn(check)) {
        finished.add(check);
      }
    }
    return !due.isEmpty();
  }

  private boolean goesOn(Check check) {
    try {
      if (check.check(System.nanoTime())) {
        add(check);
        return true;
      }
    } catch (Throwable e) {
      Log.failure("A check of " + threadName + " failed", e);
    }
    return false;
  }
}
