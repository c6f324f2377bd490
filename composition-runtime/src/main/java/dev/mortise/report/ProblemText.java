package dev.mortise.report;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Lays problems out as text. */
final class ProblemText {
  /** Of a long chain, only this many links at its start are shown before its root causes. */
  private static final int MOST_LINKS = 8;

  private ProblemText() {}

  static String withCauses(Problem problem) {
    StringBuilder text = new StringBuilder(alone(problem, ""));
    Set<Problem> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Problem> open = new ArrayDeque<>(problem.causes());
    int links = 0;
    int skipped = 0;
    while (!open.isEmpty()) {
      Problem cause = open.removeFirst();
      if (!seen.add(cause)) {
        continue;
      }
      List<Problem> deeper = cause.causes();
      for (int i = deeper.size() - 1; i >= 0; i--) {
        open.addFirst(deeper.get(i));
      }
      if (!deeper.isEmpty() && ++links > MOST_LINKS) {
        skipped++;
        continue;
      }
      if (skipped > 0) {
        text.append("\n  ... by way of ").append(skipped).append(" more");
        skipped = 0;
      }
      text.append("\n  Caused by ").append(alone(cause, "  "));
    }
    return text.toString();
  }

  static String alone(Problem problem, String indent) {
    StringBuilder text = new StringBuilder(heading(problem));
    text.append('\n')
        .append(indent)
        .append("  [")
        .append(problem.code().id())
        .append("] ")
        .append(problem.message());
    for (String nearMiss : problem.nearMisses()) {
      text.append('\n').append(indent).append("  Near miss: ").append(nearMiss);
    }
    return text.toString();
  }

  static String heading(Problem problem) {
    String origin = problem.origin().map(Origin::toString).orElse(problem.subject());
    return origin.equals(problem.subject()) ? origin : problem.subject() + " (" + origin + ")";
  }

  static String oneLine(String text) {
    StringBuilder line = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n') {
        line.append("\\n");
      } else if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
        line.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        line.append(c);
      }
    }
    return line.toString();
  }
}
