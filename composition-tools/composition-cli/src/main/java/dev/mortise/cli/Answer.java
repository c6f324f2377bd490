package dev.mortise.cli;

import dev.mortise.report.Problem;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Why one thing is, or is not, available.
 *
 * @param kind plug-in, part, contract or class
 * @param facts what it is bound to, and who uses it
 */
record Answer(
    String kind, String name, boolean available, List<String> facts, List<Problem> problems) {
  void printTo(PrintWriter out) {
    out.println(
        "The " + kind + " " + Text.line(name) + (available ? " is" : " is not") + " available.");
    facts.forEach(fact -> out.println("  " + Text.line(fact)));
    problems.forEach(problem -> out.print(problem.toString().indent(2)));
  }

  Json toJson() {
    return new Json()
        .with("kind", kind)
        .with("name", name)
        .with("available", available)
        .with("facts", facts)
        .with("problems", withCauses());
  }

  private List<Problem> withCauses() {
    Set<Problem> all = new LinkedHashSet<>();
    Deque<Problem> open = new ArrayDeque<>(problems);
    while (!open.isEmpty()) {
      Problem next = open.removeFirst();
      if (all.add(next)) {
        open.addAll(next.causes());
      }
    }
    return List.copyOf(all);
  }
}
