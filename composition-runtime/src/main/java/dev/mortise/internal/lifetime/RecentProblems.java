package dev.mortise.internal.lifetime;

import dev.mortise.internal.logging.Log;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.List;

/** The latest things that went wrong in closing parts, for the report. */
public final class RecentProblems {
  private static final int MOST = 20;

  private final List<Problem> latest = new ArrayList<>(0);

  RecentProblems() {}

  void add(Problem problem) {
    synchronized (this) {
      latest.add(problem);
      if (latest.size() > MOST) {
        latest.remove(0);
      }
    }
    Log.problem(problem);
  }

  public synchronized List<Problem> all() {
    return List.copyOf(latest);
  }
}
