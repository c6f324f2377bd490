package dev.mortise.container;

import dev.mortise.internal.logging.Log;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.List;

/** The latest failures to close a part, for the report. */
final class CloseFailures {
  private static final int MOST = 20;

  private final List<Problem> latest = new ArrayList<>(0);

  void add(Cell cell, String doing, Throwable thrown) {
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    Problem problem =
        Problem.builder(
                ProblemCode.CLOSE_FAILED, cell.name, doing + " threw " + Log.describe(thrown))
            .origin(cell.origin)
            .build();
    Log.problem(problem);
    synchronized (this) {
      latest.add(problem);
      if (latest.size() > MOST) {
        latest.remove(0);
      }
    }
  }

  synchronized List<Problem> all() {
    return List.copyOf(latest);
  }
}
