package dev.mortise.internal.concurrent;

import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import org.jspecify.annotations.Nullable;

/** What a thread works on or waits for: a part, a container or a catalog. */
public interface Subject {
  String name();

  default @Nullable Origin origin() {
    return null;
  }

  /** Returns the subject in whose report this one's delays belong. */
  default Subject reportedIn() {
    return this;
  }

  /** Returns how long its callbacks and listeners may keep those of others waiting. */
  default long patienceNanos() {
    return SlowTasks.LIMIT_NANOS;
  }

  default Problem problem(ProblemCode code, String message) {
    Problem.Builder problem = Problem.builder(code, name(), message);
    Origin origin = origin();
    return (origin == null ? problem : problem.origin(origin)).build();
  }
}
