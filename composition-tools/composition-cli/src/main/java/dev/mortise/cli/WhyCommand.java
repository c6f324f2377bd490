package dev.mortise.cli;

import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.ImportStatus;
import dev.mortise.report.PartStatus;
import dev.mortise.report.Problem;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "why",
    description = "Says why a plug-in, part or contract is, or is not, available.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:It is available.", "1:It is not, or is unknown.", "2:The call is wrong."},
    footer = {
      "  mortise why Checkout plugins --host app.jar",
      "  mortise why 'String#shop.key' plugins --host app.jar"
    })
final class WhyCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "NAME",
      description = "A plug-in's id or file, a class with or without its package, or TYPE#NAME.")
  private String name;

  @Parameters(index = "1..*", paramLabel = "PATH", description = Inputs.PATHS)
  private List<Path> paths = new ArrayList<>();

  @Mixin private Inputs inputs;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    return Composition.examine(paths, inputs, this::explain);
  }

  private int explain(Composition composition) {
    List<Answer> answers = answers(composition);
    boolean available = answers.stream().anyMatch(Answer::available);
    PrintWriter out = spec.commandLine().getOut();
    if (inputs.json) {
      Json.document()
          .with("available", available)
          .with("answers", answers.stream().map(Answer::toJson).toList())
          .printTo(out);
    } else if (answers.isEmpty()) {
      out.println("No plug-in, part, contract or class is named " + Text.line(name) + ".");
      out.println(composition.plugins.isEmpty() ? "There are no plug-ins." : "The plug-ins are:");
      composition.plugins.forEach(plugin -> out.println("  " + plugin));
    } else {
      answers.forEach(answer -> answer.printTo(out));
    }
    return available ? Mortise.YES : Mortise.NO;
  }

  private List<Answer> answers(Composition composition) {
    List<Answer> answers = new ArrayList<>();
    for (PluginInfo plugin : composition.plugins) {
      if (name.equals(plugin.id()) || name.equals(String.valueOf(plugin.file().getFileName()))) {
        answers.add(ofPlugin(plugin, composition));
      }
    }
    List<PartStatus> parts =
        composition.report.parts().stream()
            .filter(part -> !part.origin().equals(SuppliedContracts.ORIGIN))
            .filter(part -> Text.names(name, part.name()))
            .toList();
    parts.forEach(part -> answers.add(ofPart(part, composition)));
    if (parts.isEmpty()) {
      ContractAnswers contracts = new ContractAnswers(composition);
      contracts.named(name).forEach(contract -> answers.add(contracts.explain(contract)));
    }
    if (answers.isEmpty()) {
      composition.plugins.forEach(plugin -> answers.addAll(ofClassesIn(plugin)));
    }
    return answers;
  }

  private static Answer ofPlugin(PluginInfo plugin, Composition composition) {
    List<String> facts = new ArrayList<>(List.of(plugin.toString()));
    List<Problem> problems = new ArrayList<>(plugin.problems());
    problems.addAll(composition.settings.problemsOf(plugin));
    composition
        .settings
        .keysOf(plugin)
        .forEach((key, place) -> facts.add("the setting " + key + " comes from " + place));
    boolean allAvailable = plugin.state() == PluginState.ACTIVE;
    for (PartStatus part : composition.report.parts()) {
      if (Composition.isFrom(plugin, part.origin())) {
        facts.add(part.name() + (part.available() ? " is available" : " is rejected"));
        problems.addAll(composition.problemsOf(part));
        allAvailable &= part.available();
      }
    }
    return new Answer("plug-in", plugin.id(), allAvailable, facts, problems);
  }

  private static Answer ofPart(PartStatus part, Composition composition) {
    List<String> facts = new ArrayList<>();
    Composition.withMembers(composition.parts)
        .filter(each -> each.name.equals(part.name()) && each.origin.equals(part.origin()))
        .forEach(each -> Composition.traitsOf(each).forEach(word -> facts.add("is " + word)));
    part.exports().forEach(contract -> facts.add("exports " + contract));
    for (ImportStatus each : part.available() ? part.imports() : List.<ImportStatus>of()) {
      String suppliers =
          each.suppliers().stream()
              .map(supplier -> supplier.name() + " (" + supplier.origin() + ")")
              .collect(Collectors.joining(", "));
      facts.add(each.site() + " gets " + (suppliers.isEmpty() ? "nothing" : suppliers));
    }
    String title = part.name() + " (" + part.origin() + ")";
    return new Answer("part", title, part.available(), facts, composition.problemsOf(part));
  }

  /** Finds a class that is in a plug-in's file, but has not become a part. */
  private List<Answer> ofClassesIn(PluginInfo plugin) {
    String reason =
        plugin.state() == PluginState.ACTIVE
            ? "It is no part: it has no @Export or @Eager, inherits no export, or is @NotDiscoverable."
            : "Its plug-in is not active: " + plugin;
    return entryNames(plugin.file()).stream()
        .filter(entry -> entry.endsWith(".class"))
        .map(
            entry ->
                entry.replaceAll("^((BOOT|WEB)-INF/)?classes/|\\.class$", "").replace('/', '.'))
        .filter(className -> Text.names(name, className))
        .map(className -> className + " (" + plugin.file().getFileName() + ")")
        .map(title -> new Answer("class", title, false, List.of(reason), plugin.problems()))
        .toList();
  }

  private static List<String> entryNames(Path plugin) {
    try {
      if (Files.isDirectory(plugin)) {
        try (Stream<Path> files = Files.walk(plugin, FileVisitOption.FOLLOW_LINKS)) {
          return files.map(file -> plugin.relativize(file).toString().replace('\\', '/')).toList();
        }
      }
      try (ZipFile jar = new ZipFile(plugin.toFile())) {
        return jar.stream().map(ZipEntry::getName).toList();
      }
    } catch (IOException | UncheckedIOException reportedAsDamaged) {
      return List.of();
    }
  }
}
