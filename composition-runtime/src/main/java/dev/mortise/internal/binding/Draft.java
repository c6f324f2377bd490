package dev.mortise.internal.binding;

/**
 * Tables that are being changed. They are copied on the first write, so that a query costs no copy.
 */
final class Draft {
  final Snapshot snapshot;

  /** False for a look at what is bound already, which asks no provider. */
  boolean mayGrow = true;

  private Tables tables;
  private boolean written;

  Draft(Snapshot snapshot, Tables tables) {
    this.snapshot = snapshot;
    this.tables = tables;
  }

  Tables read() {
    return tables;
  }

  Tables write() {
    if (!written) {
      tables = tables.copy();
      written = true;
    }
    return tables;
  }

  boolean isWritten() {
    return written;
  }
}
