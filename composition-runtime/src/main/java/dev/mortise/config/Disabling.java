package dev.mortise.config;

import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.values.Hints;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One {@code <disable>} element. It goes by names, so it loads no class. */
final class Disabling {
  final Entry entry;

  private final @Nullable String className;
  private final @Nullable String contract;
  private final String name;

  Disabling(Entry entry) {
    Node node = entry.node();
    this.entry = entry;
    this.className = node.has("class") ? dotted(node.get("class")) : null;
    this.contract =
        node.has("contract")
            ? dotted(TypeNames.WITHOUT_ALIASES.parse(node.get("contract")).boxed().toString())
            : null;
    this.name = node.get("name", "");
  }

  boolean selects(PartDefinition part) {
    return (className == null || className.equals(dotted(part.name())))
        && (!entry.isInPlugin()
            || entry.node().get("plugin").equals(part.origin().pluginId().orElse("")))
        && (contract == null
            || part.exports().stream()
                .anyMatch(export -> hasContract(export) && export.contractName().equals(name)));
  }

  private boolean hasContract(ExportDefinition export) {
    String type = dotted(export.contractType());
    return ((PartExport) export).role == PartExport.Role.EXPORT
        && (type.equals(contract) || type.startsWith(contract + "<"));
  }

  /** Words the mistake of selecting none of these parts. */
  String selectsNothing(List<PartDefinition> parts) {
    List<String> classes = new ArrayList<>();
    List<String> contracts = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (PartDefinition part : parts) {
      classes.add(dotted(part.name()));
      for (ExportDefinition export : part.exports()) {
        contracts.add(dotted(export.contractType()));
        if (hasContract(export)) {
          names.add(export.contractName());
        }
      }
    }
    String hint = "";
    if (className != null && !classes.contains(className)) {
      hint = Hints.nearest(className, classes);
    } else if (contract != null && names.isEmpty()) {
      hint = Hints.nearest(contract, contracts);
    } else if (!names.contains(name)) {
      hint = Hints.nearestOrAll(name, names);
    }
    return "<disable> selects no part with " + entry.node().attributes + "." + hint;
  }

  private static String dotted(String binaryName) {
    return binaryName.replace('$', '.');
  }
}
