package dev.mortise.internal.concurrent;

import dev.mortise.internal.logging.Log;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The starts, closes and waits that have taken too long, and still go on. */
public final class SlowTasks extends Poller.Check {
  static final long LIMIT_NANOS = 10_000_000_000L;

  /** A task that began this much later than the one around it is the better one to report. */
  static final long SLACK_NANOS = 2_000_000_000L;

  private static final int MOST_FRAMES = 24;
  private static final SlowTasks ALL = new SlowTasks();

  private final Map<Task, Problem> problems = new ConcurrentHashMap<>();

  private SlowTasks() {}

  /** Logs a task, once, and lists it until it gets on. Only the watchdog calls this. */
  public static void report(Task task, String howLong) {
    if (!task.isReported() && task.isWorthReporting()) {
      Problem problem = task.problem(ProblemCode.TAKING_LONG, howLong);
      task.markReported();
      ALL.problems.put(task, problem);
      Poller.WATCHDOG.add(ALL);
      Log.problem(problem);
    }
  }

  /** Returns those that belong in the report of a container or catalog. */
  public static List<Problem> of(Subject reporter) {
    List<Problem> own = new ArrayList<>();
    for (Map.Entry<Task, Problem> each : ALL.problems.entrySet()) {
      if (each.getKey().isReported()
          && each.getKey().subject.reportedIn() == reporter.reportedIn()) {
        own.add(each.getValue());
      }
    }
    return own;
  }

  @Override
  protected boolean check(long now) {
    problems.keySet().removeIf(task -> !task.isReported());
    return !problems.isEmpty();
  }

  /**
   * Returns the frames that tell where a thread is: on one line, and without reflection's or the
   * container's inner ones, which would crowd out its caller's.
   */
  static String stackOf(Thread thread) {
    return Arrays.stream(thread.getStackTrace())
        .filter(frame -> !frame.getClassName().contains(".reflect."))
        .filter(frame -> !frame.getClassName().startsWith("dev.mortise.internal."))
        .limit(MOST_FRAMES)
        .map(StackTraceElement::toString)
        .collect(Collectors.joining(" < "));
  }
}
