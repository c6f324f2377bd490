package dev.mortise;

/**
 * Whether a part is shared. An import gets a new instance if either side says {@link #NON_SHARED}.
 */
public enum CreationPolicy {
  /** Leaves the choice to the other side; shared if neither chooses. */
  ANY,
  /** One instance for all importers. */
  SHARED,
  /** A new instance for each importer. */
  NON_SHARED
}
