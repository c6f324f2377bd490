package dev.mortise.report;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a container holds at one moment, and why anything is missing. Immutable. */
public final class CompositionReport {
  private final List<PartStatus> parts;
  private final List<Problem> problems;

  /** Creates a report, and puts the problems in the order that {@link #problems()} describes. */
  public CompositionReport(List<PartStatus> parts, List<Problem> problems) {
    this.parts = List.copyOf(parts);
    Map<Problem, Integer> depths = depths(problems);
    this.problems =
        problems.stream()
            .sorted(
                Comparator.comparing((Problem problem) -> problem.code().severity())
                    .thenComparing(problem -> depths.getOrDefault(problem, 0)))
            .toList();
  }

  /**
   * Returns each problem's distance from its farthest root cause. Chains can be too long to recurse
   * on.
   */
  private static Map<Problem, Integer> depths(List<Problem> problems) {
    Map<Problem, Integer> depths = new HashMap<>();
    Deque<Problem> open = new ArrayDeque<>(problems);
    while (!open.isEmpty()) {
      Problem problem = open.getFirst();
      int waiting = open.size();
      int depth = 0;
      for (Problem cause : problem.causes()) {
        Integer known = depths.get(cause);
        if (known == null) {
          open.addFirst(cause);
        } else {
          depth = Math.max(depth, known + 1);
        }
      }
      if (open.size() == waiting) {
        depths.put(open.removeFirst(), depth);
      }
    }
    return depths;
  }

  /** Returns the container's own parts, rejected ones included, by plug-in id and name. */
  public List<PartStatus> parts() {
    return parts;
  }

  /** Returns errors, then warnings, then notes; within each, causes come before what they cause. */
  public List<Problem> problems() {
    return problems;
  }

  /** Returns whether any problem is an {@link Severity#ERROR error}. */
  public boolean hasErrors() {
    return !problems.isEmpty() && problems.get(0).code().severity() == Severity.ERROR;
  }

  /** Returns a count of the parts, then each problem. */
  @Override
  public String toString() {
    long available = parts.stream().filter(PartStatus::available).count();
    StringBuilder text = new StringBuilder();
    text.append(count(available, "part"))
        .append(" available, ")
        .append(parts.size() - available)
        .append(" rejected, ")
        .append(count(problems.size(), "problem"));
    Set<String> shown = new HashSet<>();
    for (Problem problem : problems) {
      String alone = ProblemText.alone(problem, "");
      shown.add(alone);
      text.append("\n\n");
      if (problem.causes().stream()
          .allMatch(cause -> shown.contains(ProblemText.alone(cause, "")))) {
        text.append(alone);
        problem
            .causes()
            .forEach(
                cause ->
                    text.append("\n  Caused by ")
                        .append(ProblemText.heading(cause))
                        .append(", above"));
      } else {
        text.append(problem);
      }
    }
    return text.toString();
  }

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
