package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.Handle;
import dev.mortise.Live;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.catalog.Registration;
import dev.mortise.definition.PartDefinition;
import dev.mortise.definition.PartHolder;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * What a host offers its {@link SpringPlugin}s. It lists each version from the beginning of its
 * start until its plug-in is unloaded, so the list only tells whom to ask; the container says which
 * one serves.
 */
final class ModuleHost implements ExportProvider, PartHolder {
  final SpringSession session;
  final ConfigurableApplicationContext context;
  final ModuleEvents events;

  /** Null unless the host's context has Spring MVC. */
  final @Nullable ModuleWeb web;

  /** The oldest first. */
  final List<ModuleContext> versions = new CopyOnWriteArrayList<>();

  private final Map<String, Live<SpringModule>> lives = new ConcurrentHashMap<>();

  ModuleHost(SpringSession session, ConfigurableApplicationContext context) {
    this.session = session;
    this.context = context;
    this.events = new ModuleEvents(this);
    this.web =
        ModuleFeatures.hostHas("org.springframework.web.servlet.DispatcherServlet")
                && ModuleFeatures.hostHas(FollowedTypes.FILTER)
            ? ModuleWeb.of(this)
            : null;
  }

  @Override
  public List<PartDefinition> partsFor(Contract<?> contract) {
    return contract.type() == ModuleHost.class
        ? List.of(
            Registration.of(ModuleHost.class)
                .toBorrowed(() -> this)
                .identity(this)
                .origin(Origin.of("the bridge to Spring"))
                .build())
        : List.of();
  }

  void add(ModuleContext version) {
    versions.add(version);
    events.listen();
  }

  /** An edit of its settings restarts a plug-in in the same loader, any number of times. */
  void noteStarted(ModuleContext version) {
    versions.removeIf(each -> each.closed && each.annotated == version.annotated);
  }

  /** Returns the versions that serve under a name, which stay open until the handle is closed. */
  Handle<List<SpringModule>> hold(String name) {
    return live(name).hold();
  }

  private Live<SpringModule> live(String name) {
    Live<SpringModule> live = lives.get(name);
    if (live == null) {
      live = session.bridge().container().live(SpringModule.contractOf(name));
      lives.putIfAbsent(name, live);
    }
    return live;
  }

  /**
   * Returns the newest open version of each plug-in that the container has, or is about to have.
   */
  List<ModuleContext> current(SpringSession asker) {
    Map<String, ModuleContext> newest = new LinkedHashMap<>();
    for (ModuleContext version : versions) {
      Optional<String> id = version.pluginId();
      if (!version.closed
          && asker.bridge().container().getExports(SpringModule.contractOf(version.name())).stream()
              .anyMatch(export -> export.pluginId().equals(id))) {
        newest.put(version.key(), version);
      }
    }
    return List.copyOf(newest.values());
  }

  List<String> warningsOf(PartDefinition part) {
    return versions.stream()
        .filter(
            version ->
                !version.closed
                    && version.name().equals(part.name())
                    && version.pluginId().equals(part.origin().pluginId()))
        .reduce((older, newer) -> newer)
        .map(version -> version.warnings)
        .orElse(List.of());
  }

  @Override
  public List<Problem> objections(Departure departure) {
    return current(session).stream()
        .filter(version -> departure.partOf(version.part).isEmpty())
        .flatMap(version -> version.session.holders.objections(departure).stream())
        .toList();
  }

  @Override
  public void forget(ClassLoader plugin) {
    versions.removeIf(version -> version.annotated.getClassLoader() == plugin);
  }
}
