package dev.mortise.internal.concurrent;

import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import org.jspecify.annotations.Nullable;

/**
 * Work that may never end, as it runs a part's code or waits for it. The watchdog times it by
 * looking now and then, so the thread itself reads no clock.
 */
public class Task {
  final Worker worker;
  final @Nullable Task outer;
  Subject subject;

  private final String doing;
  private int step;
  private boolean ended;

  // The watchdog's own.
  private int measuredStep = -1;
  private int reportedStep = -1;
  private long since;
  private long nanos;

  /**
   * Creates a task for this thread to {@link #begin} and {@link #end}.
   *
   * @param doing the start of a sentence about the subject, such as "Closing it"
   */
  public Task(Worker worker, Subject subject, String doing) {
    this.worker = worker;
    this.outer = worker.innermost.get();
    this.subject = subject;
    this.doing = doing;
  }

  /** Runs code that is not Mortise's as a task. */
  public static void run(Subject subject, String doing, Runnable code) {
    Task task = new Task(Worker.current(), subject, doing).begin();
    try {
      code.run();
    } finally {
      task.end();
    }
  }

  public final Task begin() {
    worker.innermost.lazySet(this);
    boolean watched = false;
    try {
      Poller.WATCHDOG.add(worker);
      watched = true;
      return this;
    } finally {
      if (!watched) {
        end();
      }
    }
  }

  /** Goes on to the next piece of work, which is timed afresh. */
  public final void moveTo(Subject next) {
    subject = next;
    step++;
  }

  public final void end() {
    ended = true;
    worker.innermost.lazySet(outer);
  }

  /**
   * Is called by the watchdog while this runs.
   *
   * @param slowest the task within it that has been at one piece of work the longest, if any
   */
  protected void check(@Nullable Task slowest) {}

  /** Returns whether another thread could get on with what this one's is kept from. */
  boolean holdsUpItsThread() {
    return true;
  }

  /** Returns false if a report would only repeat that of another task. */
  boolean isWorthReporting() {
    return true;
  }

  /** Returns a time that the present piece of work has surely taken. */
  public final long nanos() {
    return nanos;
  }

  public final boolean isOverdue() {
    return nanos >= subject.patienceNanos();
  }

  final void measure(long now) {
    if (measuredStep != step) {
      measuredStep = step;
      since = now;
    }
    nanos = now - since;
  }

  final boolean isReported() {
    return !ended && reportedStep == step;
  }

  final void markReported() {
    reportedStep = measuredStep;
  }

  String doing() {
    return doing;
  }

  /** Describes the task with its thread's stack. */
  public final Problem problem(ProblemCode code, String howLong) {
    return subject.problem(
        code,
        doing()
            + " has taken "
            + howLong
            + ", on "
            + worker.describe()
            + ", at "
            + SlowTasks.stackOf(worker.thread()));
  }
}
