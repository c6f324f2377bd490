package dev.mortise.definition;

/** How many exports an import takes. */
public enum Cardinality {
  /** Exactly one; otherwise the part is rejected. */
  ONE,
  /** One, or none. */
  OPTIONAL,
  /** All that match. */
  MANY,
  /** All that match at the moment of use. */
  LIVE
}
