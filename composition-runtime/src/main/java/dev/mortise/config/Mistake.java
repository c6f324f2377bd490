package dev.mortise.config;

/** Ends the reading of one element. {@link Mistakes#attempt} records it and goes on. */
final class Mistake extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Mistake(String message) {
    super(message, null, false, false);
  }
}
