package dev.mortise.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong, with the chain down to its root cause. Immutable. Control characters in
 * its texts are escaped, so a file name or an exception message cannot forge a log line.
 */
public final class Problem {
  private final ProblemCode code;
  private final String subject;
  private final @Nullable Origin origin;
  private final @Nullable String importSite;
  private final String message;
  private final List<String> nearMisses;
  private final List<Problem> causes;

  private Problem(Builder builder) {
    code = builder.code;
    subject = ProblemText.oneLine(builder.subject);
    origin = builder.origin;
    importSite = builder.importSite;
    message = ProblemText.oneLine(builder.message);
    nearMisses = List.copyOf(builder.nearMisses);
    causes = List.copyOf(builder.causes);
  }

  /** Starts a problem, for a catalog that has something to report. */
  public static Builder builder(ProblemCode code, String subject, String message) {
    return new Builder(code, subject, message);
  }

  /** Returns the kind of problem. */
  public ProblemCode code() {
    return code;
  }

  /** Returns the name of the part, plug-in, file or contract that has the problem. */
  public String subject() {
    return subject;
  }

  /** Returns where the subject comes from; empty for a query. */
  public Optional<Origin> origin() {
    return Optional.ofNullable(origin);
  }

  /** Returns the import at fault, such as {@code field clock}, if there is one. */
  public Optional<String> importSite() {
    return Optional.ofNullable(importSite);
  }

  /** Returns what is wrong, in one line. */
  public String message() {
    return message;
  }

  /** Returns the exports that almost match, each with the reason why it does not. */
  public List<String> nearMisses() {
    return nearMisses;
  }

  /** Returns the problems that led to this one; empty for a root cause. */
  public List<Problem> causes() {
    return causes;
  }

  /** Returns the whole explanation, over several lines. */
  @Override
  public String toString() {
    return ProblemText.withCauses(this);
  }

  /** Builds a {@link Problem}. Not thread-safe. */
  public static final class Builder {
    private final ProblemCode code;
    private final String subject;
    private final String message;
    private final List<String> nearMisses = new ArrayList<>();
    private final List<Problem> causes = new ArrayList<>();
    private @Nullable Origin origin;
    private @Nullable String importSite;

    private Builder(ProblemCode code, String subject, String message) {
      this.code = Objects.requireNonNull(code, "code");
      this.subject = subject;
      this.message = message;
    }

    /** Says where the subject comes from. */
    public Builder origin(Origin origin) {
      this.origin = origin;
      return this;
    }

    /** Names the import at fault. */
    public Builder importSite(String importSite) {
      this.importSite = ProblemText.oneLine(importSite);
      return this;
    }

    /** Adds an export that almost matches. */
    public Builder nearMiss(String nearMiss) {
      nearMisses.add(ProblemText.oneLine(nearMiss));
      return this;
    }

    /** Adds a problem that led to this one. */
    public Builder cause(Problem cause) {
      causes.add(cause);
      return this;
    }

    /** Returns the problem. */
    public Problem build() {
      return new Problem(this);
    }
  }
}
