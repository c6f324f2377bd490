package dev.mortise.plugin;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.change.CatalogState;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.change.Turn;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.scanning.LoadedPlugin;
import dev.mortise.internal.settings.SettingValues;
import dev.mortise.internal.unloading.Unloader;
import dev.mortise.report.ChangeRefusedException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The plug-ins that are loaded. Each change to them is made whole or not at all. */
final class ActivePlugins implements UnaryOperator<Part> {
  /** The catalog between two changes. Neither member is ever modified. */
  static final class Current {
    final Map<String, ActivePlugin> byId;
    final PartList parts;

    private Current(Map<String, ActivePlugin> byId) {
      this.byId = byId;
      List<Part> all = new ArrayList<>();
      List<ClassLoader> loaders = new ArrayList<>();
      for (ActivePlugin plugin : byId.values()) {
        all.addAll(plugin.parts());
        loaders.add(plugin.loaded.loader);
      }
      parts = new PartList(all, loaders, List.of());
    }
  }

  final CatalogState<Current> state;
  final Unloader unloader;

  private final CatalogOptions options;

  ActivePlugins(CatalogOptions options) {
    this.options = options;
    state = new CatalogState<>(options.folders().get(0).toString(), new Current(Map.of()));
    unloader = new Unloader(state.turns);
  }

  Map<String, ActivePlugin> byId() {
    return state.get().byId;
  }

  /** Supplies a part that a configuration file makes of a plug-in's class. */
  @Override
  public Part apply(Part declared) {
    for (ActivePlugin plugin : byId().values()) {
      if (plugin.loaded.loader == declared.loader) {
        return plugin.supply(declared);
      }
    }
    return declared;
  }

  /**
   * Has just some files run. The dependents of one that comes or goes are reloaded.
   *
   * @param whenLost records the refusal if the turn is lost
   * @return whether that was any change
   * @throws ChangeRefusedException if a container refuses
   */
  boolean change(
      Resolution resolution, Turn turn, @Nullable Consumer<ChangeRefusedException> whenLost) {
    Map<String, ActivePlugin> before = byId();
    Map<String, ActivePlugin> next = new LinkedHashMap<>();
    List<ActivePlugin> arriving = new ArrayList<>();
    for (PluginFile file : resolution.runnable) {
      List<LoadedPlugin> dependencies = new ArrayList<>(0);
      for (String dependency : resolution.dependenciesOf(file.id())) {
        dependencies.add(Objects.requireNonNull(next.get(dependency)).loaded);
      }
      ActivePlugin plugin = before.get(file.id());
      if (plugin == null || plugin.file != file || !plugin.dependencies.equals(dependencies)) {
        plugin = new ActivePlugin(file, dependencies, plugin, options, unloader);
        plugin.loaded.loader.supplyPartsWith(this);
        arriving.add(plugin);
      }
      next.put(file.id(), plugin);
    }
    if (arriving.isEmpty() && next.size() == before.size()) {
      return false;
    }
    boolean published = false;
    try {
      // A file that turns out to be unreadable is progress too: the next round does without it.
      if (readParts(arriving, before)) {
        publish(next, turn, whenLost);
        published = true;
      }
      return true;
    } finally {
      for (int i = arriving.size() - 1; i >= 0 && !published; i--) {
        if (byId().get(arriving.get(i).file.id()) != arriving.get(i)) {
          arriving.get(i).loaded.loader.release();
        }
      }
    }
  }

  private boolean readParts(List<ActivePlugin> plugins, Map<String, ActivePlugin> before) {
    List<LoadedPlugin> loaded = new ArrayList<>();
    for (ActivePlugin plugin : plugins) {
      loaded.add(plugin.loaded);
    }
    options.reader().read(loaded);
    boolean sound = true;
    for (ActivePlugin plugin : plugins) {
      ActivePlugin running = before.get(plugin.file.id());
      BadPlugin failure = plugin.loaded.failure(running == null ? null : running.loaded);
      if (failure != null) {
        plugin.file.failure = failure.toProblem(plugin.file.origin);
        sound = false;
      }
    }
    return sound;
  }

  /**
   * Puts edited settings in force, and restarts the parts that have read the old ones.
   *
   * @throws ChangeRefusedException if a container refuses
   */
  void changeSettings(
      ActivePlugin plugin,
      SettingValues values,
      Turn turn,
      Consumer<ChangeRefusedException> whenLost) {
    ActivePlugin edited = plugin;
    if (plugin.isOutdatedBy(values)) {
      edited = plugin.withSettings(values);
      Map<String, ActivePlugin> next = new LinkedHashMap<>(byId());
      next.put(plugin.file.id(), edited);
      publish(next, turn, whenLost);
    }
    edited.accept(values);
  }

  @SuppressWarnings("ReferenceEquality") // each change makes a new map
  private void publish(
      Map<String, ActivePlugin> next,
      Turn turn,
      @Nullable Consumer<ChangeRefusedException> whenLost) {
    Map<String, ActivePlugin> before = byId();
    try {
      Current current = new Current(next);
      if (!state.setIfUnheard(turn, current)) {
        PluginProposal.publish(state, turn, current, whenLost);
      }
    } finally {
      for (ActivePlugin old : byId() == next ? before.values() : List.<ActivePlugin>of()) {
        if (old.leavesFor(next)) {
          old.loaded.loader.release();
        }
      }
    }
  }

  void close(Turn turn) {
    if (!byId().isEmpty()) {
      publish(Map.of(), turn, null);
    }
  }
}
