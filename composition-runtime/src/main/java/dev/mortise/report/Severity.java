package dev.mortise.report;

/** How much a {@link Problem} matters. */
public enum Severity {
  /** Something that was asked for is not available. */
  ERROR,
  /** Everything works, but probably not as intended. */
  WARNING,
  /** Worth knowing; nothing needs mending. */
  NOTE
}
