package dev.mortise.cli;

/** A mistake in the arguments, rather than in a plug-in. */
final class WrongCall extends RuntimeException {
  private static final long serialVersionUID = 1L;

  WrongCall(String message) {
    super(message);
  }
}
