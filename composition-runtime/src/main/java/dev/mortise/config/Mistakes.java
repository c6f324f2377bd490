package dev.mortise.config;

import dev.mortise.internal.logging.Log;
import dev.mortise.internal.values.Mistake;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The mistakes found in one reading of a file. They are text, and so keep no plug-in loaded. */
final class Mistakes {
  private final String fileName;
  private final List<Problem> found = new ArrayList<>();

  Mistakes(String fileName) {
    this.fileName = fileName;
  }

  /** Records a mistake at a line, or with 0 in the file as a whole. */
  void add(int line, String message) {
    add(ProblemCode.INVALID_CONFIGURATION, line, message);
  }

  void add(ProblemCode code, int line, String message) {
    Origin origin = Origin.of(fileName).atLine(line);
    found.add(Problem.builder(code, origin.toString(), message).origin(origin).build());
  }

  /** Records a mistake after which an element cannot be used. */
  void damage(Node node, String message) {
    node.damaged = true;
    add(node.line, message);
  }

  /** Returns the result of a step, or records why it failed and returns null. */
  <T> @Nullable T attempt(Node node, Supplier<@Nullable T> step) {
    try {
      return step.get();
    } catch (Mistake mistake) {
      add(node.line, String.valueOf(mistake.getMessage()));
    } catch (RuntimeException | Error e) {
      // A plug-in's static initializer can throw anything, in the midst of others' changes.
      add(node.line, "A class that this needs cannot be used: " + Log.describe(e));
    }
    return null;
  }

  boolean isEmpty() {
    return found.isEmpty();
  }

  int count() {
    return found.size();
  }

  List<Problem> all() {
    return found.stream().sorted(Comparator.comparingInt(Mistakes::lineOf)).toList();
  }

  private static int lineOf(Problem problem) {
    return problem.origin().orElseThrow().line().orElse(0);
  }
}
