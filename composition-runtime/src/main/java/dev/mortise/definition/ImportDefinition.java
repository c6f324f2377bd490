package dev.mortise.definition;

/** One import of a {@link PartDefinition}. Immutable. */
public interface ImportDefinition {
  /** Returns the field or parameter in words, such as {@code field clock}. */
  String site();

  /** Returns the contract type with its arguments. */
  String contractType();

  /** Returns the contract name or the qualifier as text; empty if there is neither. */
  String contractName();

  /** Returns how many exports the import takes. */
  Cardinality cardinality();
}
