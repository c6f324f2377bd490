package dev.mortise.internal.heap;

import java.io.IOException;

/** Says in a sentence why a file cannot be read as a heap dump. */
public final class UnreadableDump extends IOException {
  private static final long serialVersionUID = 1L;

  UnreadableDump(String message) {
    super(message);
  }
}
