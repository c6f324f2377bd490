package dev.mortise.sample.host;

/** A mistake that the user can mend, and is told about in one line. */
final class UserError extends Exception {
  private static final long serialVersionUID = 1;

  UserError(String message) {
    super(message.replaceAll("\\p{Cntrl}", "?"));
  }
}
