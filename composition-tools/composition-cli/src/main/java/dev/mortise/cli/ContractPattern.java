package dev.mortise.cli;

import dev.mortise.internal.model.ContractKey;
import org.jspecify.annotations.Nullable;

/**
 * A contract as a user types it: {@code Type}, {@code Type#name}, its name alone, or as reports
 * spell it.
 *
 * @param name null if none was typed
 */
record ContractPattern(String type, @Nullable String name) {
  static ContractPattern of(String text) {
    String[] pieces = text.strip().split("#| +(?=[\"@])", 2);
    return new ContractPattern(
        pieces[0], pieces.length == 1 ? null : pieces[1].replaceFirst("^\"(.*)\"$", "$1"));
  }

  boolean matches(ContractKey contract) {
    if (name != null) {
      return matchesType(contract) && matchesName(name, contract.name);
    }
    return contract.name.isEmpty() ? matchesType(contract) : type.equals(contract.name);
  }

  boolean matchesType(ContractKey contract) {
    return Text.names(type, contract.type.name)
        || Text.names(type, contract.type.toString())
        || Text.names(type, contract.type.simpleName());
  }

  private static boolean matchesName(String typed, String actual) {
    return typed.equals("*")
        || typed.equals(actual)
        || (actual.startsWith("@") && typed.equals(Text.shortened(actual)));
  }
}
