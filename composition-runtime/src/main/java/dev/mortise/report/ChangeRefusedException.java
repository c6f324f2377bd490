package dev.mortise.report;

import dev.mortise.CompositionException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Thrown when a change is refused as a whole, and everything is as it was before. */
@SuppressWarnings("exports") // JSpecify is optional for users
public final class ChangeRefusedException extends CompositionException {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable List<Problem> problems;

  /** Creates an exception whose message is the summary followed by each problem. */
  public ChangeRefusedException(String summary, List<Problem> problems, @Nullable Throwable cause) {
    super(message(summary, problems), cause);
    this.problems = List.copyOf(problems);
  }

  /** Returns the reasons. After serialization they remain only in the message. */
  public List<Problem> problems() {
    return problems == null ? List.of() : problems;
  }

  private static String message(String summary, List<Problem> problems) {
    StringBuilder message = new StringBuilder(summary);
    for (Problem problem : problems) {
      message.append('\n').append(problem);
    }
    return message.toString();
  }
}
