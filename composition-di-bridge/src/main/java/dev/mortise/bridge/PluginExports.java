package dev.mortise.bridge;

import dev.mortise.Contract;
import dev.mortise.bridge.internal.RawTypes;
import dev.mortise.catalog.Catalog;
import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.PartDefinition;
import java.util.ArrayList;
import java.util.List;

/** Tells which contracts plug-ins export, and so may lose their objects at any time. */
final class PluginExports {
  private PluginExports() {}

  /** Returns the parts of plug-ins that export a contract's class under its name. */
  static List<PartDefinition> exporters(List<Catalog> catalogs, Contract<?> contract) {
    String type = RawTypes.of(contract).getName();
    List<PartDefinition> exporters = new ArrayList<>();
    for (Catalog catalog : catalogs) {
      for (PartDefinition part : catalog.parts()) {
        if (part.origin().pluginId().isPresent()
            && part.exports().stream()
                .anyMatch(export -> hasName(export, contract) && hasType(export, type))) {
          exporters.add(part);
        }
      }
    }
    return exporters;
  }

  private static boolean hasType(ExportDefinition export, String type) {
    String exported = export.contractType();
    return exported.startsWith(type)
        && (exported.length() == type.length() || exported.charAt(type.length()) == '<');
  }

  private static boolean hasName(ExportDefinition export, Contract<?> contract) {
    return contract.qualifierType().isPresent()
        ? export.contractName().startsWith("@" + contract.qualifierType().get().getName())
        : export.contractName().equals(contract.name());
  }
}
