package dev.mortise.internal.values;

/** Ends the reading of one element or value. The reader records it and goes on. */
public final class Mistake extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Mistake(String message) {
    super(message, null, false, false);
  }
}
