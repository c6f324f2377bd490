package dev.mortise.cli;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.report.PartStatus;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "list",
    description = "Lists plug-ins with their parts, exports, metadata and imports.",
    footer = {"  mortise list plugins --host app.jar", "  mortise list shop-2.1.jar --json"})
final class ListCommand implements Callable<Integer> {
  @Parameters(paramLabel = "PATH", description = Inputs.PATHS)
  private List<Path> paths = new ArrayList<>();

  @Mixin private Inputs inputs;
  @Spec private CommandSpec spec;

  private final Set<List<Object>> available = new HashSet<>();

  @Override
  public Integer call() throws IOException {
    return Composition.examine(paths, inputs, this::list);
  }

  private int list(Composition composition) {
    for (PartStatus part : composition.report.parts()) {
      if (part.available()) {
        available.add(List.of(part.name(), part.origin()));
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    List<Part> parts = Composition.withMembers(composition.parts).toList();
    List<Part> ofHost = parts.stream().filter(part -> !part.isFromPlugin()).toList();
    if (inputs.json) {
      List<Json> plugins = new ArrayList<>();
      for (PluginInfo plugin : composition.plugins) {
        plugins.add(
            Json.of(plugin, composition.folder)
                .with("settings", composition.settings.keysOf(plugin))
                .with("parts", json(of(plugin, parts))));
      }
      Json.document().with("plugins", plugins).with("hostParts", json(ofHost)).printTo(out);
      return Mortise.YES;
    }
    for (PluginInfo plugin : composition.plugins) {
      out.println(plugin);
      plugin
          .problems()
          .forEach(each -> out.println("  [" + each.code().id() + "] " + each.message()));
      composition
          .settings
          .keysOf(plugin)
          .forEach((key, place) -> out.println("  setting " + Text.line(key) + " (" + place + ")"));
      of(plugin, parts).forEach(part -> print(part, out));
    }
    if (composition.plugins.isEmpty()) {
      out.println("No plug-ins");
    }
    if (!ofHost.isEmpty()) {
      out.println("The host");
      ofHost.forEach(part -> print(part, out));
    }
    return Mortise.YES;
  }

  private static List<Part> of(PluginInfo plugin, List<Part> parts) {
    return parts.stream().filter(part -> Composition.isFrom(plugin, part.origin)).toList();
  }

  private boolean isAvailable(Part part) {
    return available.contains(List.of(part.name, part.origin));
  }

  private static List<PartImport> importsOf(Part part) {
    return part.needs.stream().filter(need -> need.source == PartImport.Source.EXPORTS).toList();
  }

  private void print(Part part, PrintWriter out) {
    String lifetime =
        !part.scope.isEmpty()
            ? ", scoped \"" + part.scope + "\""
            : part.policy == CreationPolicy.ANY
                ? ""
                : ", " + part.policy.name().toLowerCase(Locale.ROOT).replace('_', '-');
    String traits =
        Composition.traitsOf(part).stream().map(word -> ", " + word).collect(Collectors.joining());
    out.println(
        "  " + Text.line(part.name + lifetime + traits) + (isAvailable(part) ? "" : ": REJECTED"));
    for (PartExport offer : part.offers) {
      out.println("    exports " + Text.line(offer.toString()));
    }
    for (PartImport need : importsOf(part)) {
      String conditions = need.conditions.isEmpty() ? "" : " where " + need.conditions;
      out.println("    imports " + Text.line(need + conditions));
    }
  }

  private List<Json> json(List<Part> parts) {
    return parts.stream().map(this::json).toList();
  }

  private Json json(Part part) {
    return new Json()
        .with("name", part.name)
        .with("available", isAvailable(part))
        .with("policy", part.policy)
        .with("scope", part.scope().orElse(null))
        .with("eager", part.eager)
        .with("exclusive", part.exclusive)
        .with("exports", part.offers.stream().map(ListCommand::json).toList())
        .with("imports", importsOf(part).stream().map(ListCommand::json).toList());
  }

  private static Json json(PartExport offer) {
    return new Json()
        .with("type", offer.contractType())
        .with("name", offer.contractName())
        .with("role", offer.role)
        .with("priority", offer.priority)
        .with("metadata", offer.metadata.asMap());
  }

  private static Json json(PartImport need) {
    return new Json()
        .with("site", need.site)
        .with("type", need.contractType())
        .with("name", need.contractName())
        .with("cardinality", need.cardinality)
        .with("conditions", need.conditions);
  }
}
