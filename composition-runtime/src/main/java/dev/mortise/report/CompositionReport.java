package dev.mortise.report;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a container holds at one moment, and why anything is missing. Immutable. */
public final class CompositionReport {
  private final List<PartStatus> parts;
  private final List<Problem> problems;

  /** Creates a report, and puts the problems in the order that {@link #problems()} describes. */
  public CompositionReport(List<PartStatus> parts, List<Problem> problems) {
    this.parts = List.copyOf(parts);
    this.problems =
        problems.stream()
            .sorted(
                Comparator.comparing((Problem problem) -> problem.code().severity())
                    .thenComparing(problem -> !problem.causes().isEmpty()))
            .toList();
  }

  /** Returns the container's own parts, rejected ones included, by plug-in id and name. */
  public List<PartStatus> parts() {
    return parts;
  }

  /** Returns errors, then warnings, then notes; within each, root causes come first. */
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
