package dev.mortise.internal.concurrent;

import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What one thread is doing for Mortise: its tasks, and what it waits for. */
public final class Worker extends Poller.Check {
  /** Holds a claim whose thread has not started yet. */
  public static final Worker STARTING = new Worker(null);

  /** Weak, so that a pooled thread does not keep Mortise's own classes loaded. */
  private static final ThreadLocal<@Nullable WeakReference<Worker>> CURRENT = new ThreadLocal<>();

  /** The catalog for whose change this thread builds, recomposes or closes parts. */
  public @Nullable Subject changing;

  /** Is run by the watchdog while a task keeps this thread for longer than a moment. */
  public volatile @Nullable Runnable whenHeldUp;

  /** Set without a fence, as the watchdog looks twice before it takes a thread for idle. */
  final AtomicReference<@Nullable Task> innermost = new AtomicReference<>();

  /** Guarded by {@link Claim#LOCK}. */
  @Nullable Wait waiting;

  private final @Nullable Thread thread;

  private Worker(@Nullable Thread thread) {
    this.thread = thread;
  }

  public static Worker current() {
    WeakReference<Worker> known = CURRENT.get();
    Worker worker = known == null ? null : known.get();
    if (worker == null) {
      worker = new Worker(Thread.currentThread());
      CURRENT.set(new WeakReference<>(worker));
    }
    return worker;
  }

  public Thread thread() {
    return Objects.requireNonNull(thread);
  }

  /** Returns whether the thread is within a part's code that Mortise has called. */
  public boolean isBusy() {
    return innermost.get() != null;
  }

  /** Returns whether it is starting, recomposing or closing one of these. */
  public boolean isWorkingOn(Set<?> subjects) {
    for (Task task = innermost.get(); task != null; task = task.outer) {
      if (subjects.contains(task.subject)) {
        return true;
      }
    }
    return false;
  }

  String describe() {
    return thread == null ? "a new thread" : "thread \"" + thread.getName() + "\"";
  }

  @Override
  protected boolean check(long now) {
    Task top = innermost.get();
    Task slowest = null;
    boolean explained = false;
    for (Task task = top; task != null; task = task.outer) {
      task.measure(now);
      // A task is not reported for the sake of one within it.
      if (!explained && task.nanos() >= SlowTasks.LIMIT_NANOS - SlowTasks.SLACK_NANOS) {
        explained = true;
        if (task.nanos() >= SlowTasks.LIMIT_NANOS) {
          SlowTasks.report(task, "over 10 s");
        }
      }
      task.check(slowest);
      slowest =
          slowest == null || task.nanos() > slowest.nanos() + Poller.PAUSE_NANOS * 2
              ? task
              : slowest;
      Runnable relief = whenHeldUp;
      if (relief != null && task.holdsUpItsThread() && task.nanos() >= Claim.MOMENT_NANOS) {
        relief.run();
      }
    }
    return top != null;
  }
}
