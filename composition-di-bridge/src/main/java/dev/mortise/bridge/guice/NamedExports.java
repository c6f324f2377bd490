package dev.mortise.bridge.guice;

import com.google.inject.TypeLiteral;
import dev.mortise.Contract;
import dev.mortise.catalog.Catalog;
import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.PartDefinition;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the names under which catalogs export a type, since Guice needs a binding for each. */
final class NamedExports {
  private NamedExports() {}

  static Set<Contract<?>> of(Contract<?> unnamed, List<Catalog> catalogs) {
    String type = TypeLiteral.get(unnamed.type()).getRawType().getName();
    Set<Contract<?>> named = new LinkedHashSet<>();
    for (Catalog catalog : catalogs) {
      for (PartDefinition part : catalog.parts()) {
        for (ExportDefinition export : part.exports()) {
          String name = export.contractName();
          if (!name.isEmpty()
              && !name.startsWith("@")
              && (export.contractType() + "<").startsWith(type + "<")) {
            named.add(unnamed.named(name));
          }
        }
      }
    }
    return named;
  }
}
