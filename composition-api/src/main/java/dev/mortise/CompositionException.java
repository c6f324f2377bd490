package dev.mortise;

import org.jspecify.annotations.Nullable;

/** Thrown when something cannot be composed. The message explains why, down to the root cause. */
@SuppressWarnings("exports") // JSpecify is optional for users
public class CompositionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with an explanation. */
  public CompositionException(String message) {
    super(message);
  }

  /** Creates an exception with an explanation and what a part threw, if anything. */
  public CompositionException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
