package dev.mortise.definition;

import dev.mortise.Metadata;

/** One export of a {@link PartDefinition}. Immutable. */
public interface ExportDefinition {
  /**
   * Returns the contract type with its arguments, such as {@code com.acme.Handler<com.acme.Order>}.
   */
  String contractType();

  /** Returns the contract name or the qualifier as text; empty if there is neither. */
  String contractName();

  /** Returns the priority. */
  int priority();

  /** Returns the metadata. */
  Metadata metadata();
}
