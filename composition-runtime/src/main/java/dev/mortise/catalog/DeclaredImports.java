package dev.mortise.catalog;

import dev.mortise.Contract;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values that a registered factory receives. */
final class DeclaredImports implements Imports {
  private final List<Contract<?>> contracts;
  private final @Nullable Object[] values;

  DeclaredImports(List<Contract<?>> contracts, @Nullable Object[] values) {
    this.contracts = contracts;
    this.values = values;
  }

  @Override
  @SuppressWarnings("unchecked") // each value was bound by its contract
  public <V> V get(Contract<V> contract) {
    int index = contracts.indexOf(contract);
    if (index < 0) {
      throw new IllegalArgumentException(
          contract + " is not among the imports that the factory declared, " + contracts);
    }
    return (V) Objects.requireNonNull(values[index]);
  }
}
