package dev.mortise.internal.invoke;

import dev.mortise.CompositionException;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.logging.Secrets;
import dev.mortise.internal.model.AbsentClass;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A failed activation on its way out. It gains a link for each importer that it passes. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_CAUSE = 2_000;

  private transient Problem problem;

  public Failure(Problem problem, @Nullable Throwable cause) {
    super(null, cause, false, false);
    this.problem = problem;
  }

  public static Failure of(Subject part, ProblemCode code, String message) {
    return new Failure(part.problem(code, message), null);
  }

  public static Failure left(Subject part) {
    return of(
        part,
        ProblemCode.PART_LEFT,
        "It has left the container, or the container is closed. Import Live to follow changes.");
  }

  /** Returns the failure for what a part's own code, or linking to it, threw. */
  public static Failure thrown(Subject part, String doing, Throwable thrown) {
    Throwable cause =
        thrown instanceof ExceptionInInitializerError && thrown.getCause() != null
            ? thrown.getCause()
            : NativeAdvice.addedTo(thrown);
    if (cause instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    // These problems repeat no value, and masking would garble their file and line.
    if (cause instanceof ChangeRefusedException refused
        && !refused.problems().isEmpty()
        && refused.problems().stream()
            .allMatch(each -> each.code() == ProblemCode.INVALID_SETTING)) {
      Problem.Builder problem =
          Problem.builder(
                  ProblemCode.ACTIVATION_FAILED, part.name(), "Its settings cannot be used.")
              .origin(Objects.requireNonNull(part.origin()));
      refused.problems().forEach(problem::cause);
      return new Failure(problem.build(), null);
    }
    String text = Log.describe(cause);
    // A static initializer runs once. Later attempts have only this trace of what it threw.
    if (cause instanceof NoClassDefFoundError
        && cause.getCause() instanceof ExceptionInInitializerError first) {
      text += ", after " + Log.describe(first);
    }
    // Containers called from constructors nest their messages; the end holds the root cause.
    text =
        text.length() > LONGEST_CAUSE
            ? text.substring(0, LONGEST_CAUSE / 2)
                + " ... "
                + text.substring(text.length() - LONGEST_CAUSE / 2)
            : text;
    ProblemCode code = ProblemCode.ACTIVATION_FAILED;
    String message = doing + " threw " + text;
    if (cause instanceof NoClassDefFoundError && !text.contains("Could not initialize")) {
      code = ProblemCode.MISSING_CLASS;
      message =
          AbsentClass.explained(
              "It needs "
                  + String.valueOf(cause.getMessage()).replace('/', '.')
                  + AbsentClass.ANYWHERE,
              // A part's code runs, and fails, under its own loader.
              Thread.currentThread().getContextClassLoader());
    } else if (cause instanceof UnsupportedClassVersionError) {
      code = ProblemCode.NEWER_JAVA;
    } else if (cause instanceof StackOverflowError) {
      code = ProblemCode.TOO_DEEP;
      message = doing + " ran out of stack.";
    }
    return new Failure(part.problem(code, message), Secrets.masked(cause));
  }

  public Problem problem() {
    return problem;
  }

  /** Records that an importer could not start for this. */
  public Failure through(Subject importer, PartImport need) {
    String message =
        need.source == PartImport.Source.DECLARER
            ? "The class that declares it could not be built."
            : need.site + " needs " + need.contract.simpleName() + ", which could not be built.";
    problem =
        Problem.builder(problem.code(), importer.name(), message)
            .origin(Objects.requireNonNull(importer.origin()))
            .importSite(need.site)
            .cause(problem)
            .build();
    return this;
  }

  /** Adds a sentence to the message. */
  public void addAdvice(String sentence) {
    String message = problem.message();
    Problem.Builder advised =
        Problem.builder(
            problem.code(),
            problem.subject(),
            message + (message.endsWith(".") ? " " : ". ") + sentence);
    problem.origin().ifPresent(advised::origin);
    problem.importSite().ifPresent(advised::importSite);
    problem.causes().forEach(advised::cause);
    problem = advised.build();
  }

  /**
   * Returns whether a change may have overtaken the activation, so that asking again can succeed.
   */
  public boolean isFromRace() {
    return problem.code() == ProblemCode.PART_LEFT;
  }

  public CompositionException toException() {
    return new CompositionException("Cannot provide " + problem, getCause());
  }
}
