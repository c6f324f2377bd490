package dev.mortise.cli;

import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.scanning.UnresolvedClasses;
import dev.mortise.internal.store.DataFolder;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.Origin;
import dev.mortise.report.PartStatus;
import dev.mortise.report.Problem;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plug-ins and the host of one command, read and bound by the runtime. No part is built. */
final class Composition {
  final ClassLoader host;
  final PluginFolder folder;
  final List<PluginInfo> plugins;

  /** The host's parts, then the plug-ins', then the stand-ins for what is supplied. */
  final List<Part> parts = new ArrayList<>();

  final CompositionReport report;
  final SettingsFiles settings;

  private Composition(
      Inputs inputs,
      URLClassLoader host,
      PluginFolder folder,
      DirectoryCatalog found,
      @Nullable StateCopy state)
      throws IOException {
    this.host = host;
    this.folder = folder;
    plugins = found.plugins();
    List<Problem> problems = new ArrayList<>(found.problems());
    if (state != null) {
      problems.replaceAll(state::ofOriginal);
    }
    settings = new SettingsFiles(found, dataFolder(inputs, folder));
    plugins.forEach(plugin -> problems.addAll(settings.problemsOf(plugin)));
    if (inputs.hostPackages.isEmpty()) {
      parts.addAll(HostParts.in(host));
    } else {
      ClasspathCatalog own = ClasspathCatalog.of(host, inputs.hostPackages.toArray(String[]::new));
      own.parts().forEach(part -> parts.add(Part.of(part)));
      problems.addAll(own.problems());
    }
    found.parts().forEach(part -> parts.add(Part.of(part)));
    problems.addAll(unresolvedClasses(PartList.of(found.parts())));
    parts.addAll(SuppliedContracts.standIns(inputs.supplied, parts));
    CompositionReport bound = bindWith(List.of());
    problems.addAll(bound.problems());
    report = new CompositionReport(bound.parts(), problems);
  }

  private static List<Problem> unresolvedClasses(PartList found) throws IOException {
    List<Problem> problems = new ArrayList<>();
    for (ClassLoader each : found.loaders) {
      if (each instanceof PluginClassLoader plugin && hasAllDependencies(plugin)) {
        problems.addAll(
            UnresolvedClasses.of(
                plugin,
                found.stream().map(Part::of).filter(part -> part.loader == plugin).toList()));
      }
    }
    return problems;
  }

  /** What an optional dependency would bring is not known while it is absent. */
  private static boolean hasAllDependencies(PluginClassLoader plugin) throws IOException {
    List<String> present =
        plugin.sharing.dependencies.stream()
            .flatMap(each -> each.origin().pluginId().stream())
            .toList();
    try {
      return Descriptor.of(plugin.archive, plugin.origin().location()).dependencies().stream()
          .allMatch(each -> present.contains(each.id()));
    } catch (BadPlugin cannotBeActive) {
      throw new IllegalStateException(cannotBeActive);
    }
  }

  /** Reads the arguments, lets a command look at the result, and returns its exit code. */
  static int examine(List<Path> paths, Inputs inputs, ToIntFunction<Composition> command)
      throws IOException {
    if (paths.isEmpty() && !inputs.host.isGiven()) {
      throw new WrongCall("Name a plug-in or a folder of plug-ins, or give --host.");
    }
    if (!inputs.hostPackages.isEmpty() && !inputs.host.isGiven()) {
      throw new WrongCall("--host-package needs --host.");
    }
    try (Scratch scratch = new Scratch();
        URLClassLoader host = inputs.host.open(scratch)) {
      PluginFolder folder = new PluginFolder(paths, scratch);
      DirectoryCatalog.Builder builder = settings(inputs, host, folder);
      StateCopy state = inputs.state == null ? null : new StateCopy(inputs.state, scratch);
      try (DirectoryCatalog catalog =
          (state == null ? builder : builder.stateFolder(state.path)).build()) {
        return command.applyAsInt(new Composition(inputs, host, folder, catalog, state));
      }
    }
  }

  private static DirectoryCatalog.Builder settings(
      Inputs inputs, ClassLoader host, PluginFolder folder) {
    DirectoryCatalog.Builder builder =
        DirectoryCatalog.builder(folder.paths.iterator().next())
            .noCache()
            .hostLoader(host)
            .dataFolder(dataFolder(inputs, folder).root())
            .exclusive(inputs.exclusive.toArray(String[]::new));
    folder.paths.forEach(builder::folder);
    try {
      builder.share(inputs.shared.toArray(String[]::new));
      builder.isolate(inputs.isolated.toArray(String[]::new));
    } catch (IllegalArgumentException conflict) {
      throw new WrongCall(conflict.getMessage() + ".");
    }
    for (String service : inputs.services) {
      try {
        builder.services(Class.forName(service, false, host));
      } catch (ClassNotFoundException | LinkageError e) {
        throw new WrongCall("--service names " + service + ", which --host cannot load: " + e);
      }
    }
    return inputs.hostVersion == null ? builder : builder.hostVersion(inputs.hostVersion);
  }

  private static DataFolder dataFolder(Inputs inputs, PluginFolder folder) {
    if (inputs.data != null && !Files.isDirectory(inputs.data)) {
      throw new WrongCall("--data names " + inputs.data + ", which is not a folder.");
    }
    return inputs.data != null ? new DataFolder(inputs.data) : DataFolder.beside(folder.first);
  }

  /** Returns the words for how a part starts and is replaced. */
  static List<String> traitsOf(Part part) {
    return Stream.of(part.eager ? "eager" : "", part.exclusive ? "exclusive" : "")
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** Binds the parts together with some more. */
  CompositionReport bindWith(List<Part> more) {
    List<PartDefinition> all = new ArrayList<>(parts);
    all.addAll(more);
    try (CompositionContainer container =
        CompositionContainer.builder().catalog(() -> all).deferEagerParts().build()) {
      return container.report();
    }
  }

  /** Returns the parts, each followed by its exporting members, as reports list them. */
  static Stream<Part> withMembers(List<Part> parts) {
    return parts.stream()
        .flatMap(part -> Stream.concat(Stream.of(part), withMembers(part.members)));
  }

  static Stream<PartImport> importsOf(List<Part> parts) {
    return withMembers(parts)
        .flatMap(part -> part.needs.stream())
        .filter(need -> need.source == PartImport.Source.EXPORTS);
  }

  static boolean isFrom(PluginInfo plugin, Origin origin) {
    return origin.pluginId().equals(Optional.of(plugin.id()))
        && origin.location().equals(String.valueOf(plugin.file().getFileName()));
  }

  List<Problem> problemsOf(PartStatus part) {
    return report.problems().stream()
        .filter(problem -> problem.subject().equals(part.name()))
        .filter(problem -> problem.origin().equals(Optional.of(part.origin())))
        .toList();
  }
}
