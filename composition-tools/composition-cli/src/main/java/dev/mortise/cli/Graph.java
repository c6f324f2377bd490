package dev.mortise.cli;

import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.ImportStatus;
import dev.mortise.report.Origin;
import dev.mortise.report.PartStatus;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The parts as boxes, grouped by plug-in, with an arrow from each importer to its supplier. */
final class Graph {
  /** A box. One that is not available says why in its last line. */
  record Node(String id, List<String> lines, boolean available) {}

  /** An arrow; a broken one is the reason for its importer's rejection. */
  record Edge(String from, String to, String label, boolean broken) {}

  /** The nodes by the title of their group; under the empty title, those in no group. */
  final Map<String, List<Node>> groups = new LinkedHashMap<>();

  final Set<Edge> edges = new LinkedHashSet<>();

  private final Map<ImportStatus.Supplier, String> partIds = new HashMap<>();
  private final Map<String, String> missingIds = new HashMap<>();
  private int nodes;

  Graph(Composition composition) {
    Map<Origin, String> titles = new HashMap<>();
    for (PluginInfo plugin : composition.plugins) {
      String file = String.valueOf(plugin.file().getFileName());
      String title = (plugin.id() + " " + plugin.version()).strip() + " (" + file + ")";
      titles.put(Origin.ofPlugin(plugin.id(), file), title);
      if (plugin.state() != PluginState.ACTIVE) {
        List<String> lines =
            new ArrayList<>(List.of(plugin.state().name().toLowerCase(Locale.ROOT)));
        plugin.problems().forEach(problem -> lines.add("[" + problem.code().id() + "]"));
        add(title, lines, false);
      } else if (composition.parts.stream()
          .noneMatch(part -> Composition.isFrom(plugin, part.origin))) {
        add(title, List.of("no parts"), true);
      }
    }
    for (PartStatus part : composition.report.parts()) {
      String title = titles.getOrDefault(part.origin(), "host (" + part.origin().location() + ")");
      String id = add(title, linesOf(part, composition), part.available());
      partIds.put(new ImportStatus.Supplier(part.name(), part.origin()), id);
    }
    composition.report.parts().forEach(part -> connect(part, composition));
  }

  private static List<String> linesOf(PartStatus part, Composition composition) {
    List<String> lines = new ArrayList<>(List.of(Text.shortened(part.name())));
    part.exports().stream()
        .filter(contract -> !contract.equals(part.name()))
        .forEach(contract -> lines.add("exports " + Text.shortened(contract)));
    if (!part.available()) {
      composition
          .problemsOf(part)
          .forEach(each -> lines.add("rejected [" + each.code().id() + "]"));
    }
    return lines;
  }

  private String add(String group, List<String> lines, boolean available) {
    Node node = new Node("n" + nodes++, lines, available);
    groups.computeIfAbsent(group, title -> new ArrayList<>()).add(node);
    return node.id();
  }

  private String idOf(String name, Origin origin) {
    return partIds.getOrDefault(new ImportStatus.Supplier(name, origin), "");
  }

  private void connect(PartStatus part, Composition composition) {
    String from = idOf(part.name(), part.origin());
    List<Problem> problems = part.available() ? List.of() : composition.problemsOf(part);
    for (ImportStatus each : part.imports()) {
      String label = Text.shortened(each.contract());
      for (ImportStatus.Supplier supplier : each.suppliers()) {
        edges.add(new Edge(from, idOf(supplier.name(), supplier.origin()), label, false));
      }
      for (Problem problem : problems) {
        if (problem.importSite().filter(Text.line(each.site())::equals).isPresent()) {
          culprits(problem, each.contract(), composition)
              .forEach(to -> edges.add(new Edge(from, to, label, true)));
        }
      }
    }
    edges.removeIf(edge -> edge.to().isEmpty());
  }

  private List<String> culprits(Problem problem, String contract, Composition composition) {
    if (problem.code() != ProblemCode.MISSING_EXPORT) {
      return composition.report.parts().stream()
          .filter(part -> part.exports().contains(contract))
          .map(part -> idOf(part.name(), part.origin()))
          .toList();
    }
    if (problem.causes().isEmpty()) {
      List<String> lines = List.of(Text.shortened(contract), "missing");
      return List.of(missingIds.computeIfAbsent(contract, unused -> add("", lines, false)));
    }
    return problem.causes().stream()
        .flatMap(cause -> cause.origin().map(origin -> idOf(cause.subject(), origin)).stream())
        .toList();
  }
}
