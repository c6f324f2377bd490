package dev.mortise.catalog;

import dev.mortise.Contract;

/** The values of the imports that a {@link Registration#toFactory factory} declared. */
public interface Imports {
  /**
   * Returns the value of an import.
   *
   * @throws IllegalArgumentException if the factory did not declare this contract
   */
  <V> V get(Contract<V> contract);

  /** Returns the value of an unnamed import; see {@link #get(Contract)}. */
  default <V> V get(Class<V> type) {
    return get(Contract.of(type));
  }
}
