package dev.mortise.benchmarks.warm;

/** Fails a benchmark that does not do its work. */
final class Checks {
  private Checks() {}

  static void require(boolean condition, String what) {
    if (!condition) {
      throw new IllegalStateException("Not true: " + what);
    }
  }
}
