package dev.mortise.plugin;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.change.Changing;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.change.Proposal;
import dev.mortise.internal.change.Turn;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Published;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.scanning.LoadedPlugin;
import dev.mortise.internal.unloading.Unloader;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The plug-ins that are loaded. Each change to them is made whole or not at all. */
final class ActivePlugins {
  private final Published<Map<String, ActivePlugin>> published = new Published<>(Map.of());

  private final Settings settings;
  private final FolderContents contents;
  private final Changing<PartList> parts;
  private final Unloader unloader;

  ActivePlugins(
      Settings settings, FolderContents contents, Changing<PartList> parts, Unloader unloader) {
    this.contents = contents;
    this.settings = settings;
    this.parts = parts;
    this.unloader = unloader;
  }

  /** Returns a map that is replaced with each change, and never modified. */
  Map<String, ActivePlugin> byId() {
    return published.get();
  }

  /**
   * Makes the wanted change to some plug-ins, reloading their dependents.
   *
   * @param whenLost records the refusal if the turn is lost
   * @return whether there was any
   * @throws ChangeRefusedException if a container refuses
   */
  boolean change(
      Set<String> ids,
      Map<String, PluginFile> wanted,
      Set<String> disabled,
      Turn turn,
      @Nullable Consumer<ChangeRefusedException> whenLost) {
    Resolution resolution = resolve(filesAfter(ids, wanted), disabled);
    Map<String, ActivePlugin> next = new LinkedHashMap<>();
    List<ActivePlugin> arriving = new ArrayList<>();
    for (PluginFile file : resolution.runnable) {
      List<ActivePlugin> dependencies = new ArrayList<>(0);
      for (String dependency : resolution.dependenciesOf(file.id())) {
        dependencies.add(next.get(dependency));
      }
      ActivePlugin plugin = byId().get(file.id());
      if (plugin == null || plugin.file != file || !plugin.dependencies.equals(dependencies)) {
        plugin = new ActivePlugin(file, dependencies, settings.host(), unloader);
        arriving.add(plugin);
      }
      next.put(file.id(), plugin);
    }
    if (arriving.isEmpty() && next.size() == byId().size()) {
      return false;
    }
    try {
      // A file that turns out to be unreadable is progress too: the next round does without it.
      if (readParts(arriving)) {
        publish(next, turn, whenLost);
      }
      return true;
    } finally {
      for (int i = arriving.size() - 1; i >= 0; i--) {
        ActivePlugin plugin = arriving.get(i);
        if (byId().get(plugin.file.id()) != plugin) {
          plugin.loaded.loader.release();
        }
      }
    }
  }

  private Map<String, PluginFile> filesAfter(Set<String> ids, Map<String, PluginFile> wanted) {
    Map<String, PluginFile> files = new LinkedHashMap<>();
    for (ActivePlugin plugin : byId().values()) {
      if (plugin.file.failure == null) {
        files.put(plugin.file.id(), plugin.file);
      }
    }
    for (String id : ids) {
      PluginFile file = wanted.get(id);
      if (file == null || file.failure != null) {
        files.remove(id);
      } else {
        files.put(id, file);
      }
    }
    return files;
  }

  /**
   * While a version waits for what it needs, the running one serves, or else an older file. Root
   * causes go back first, as their old versions may be all that the others need.
   */
  private Resolution resolve(Map<String, PluginFile> files, Set<String> disabled) {
    Set<PluginFile> tried = new HashSet<>();
    while (true) {
      Resolution resolution = new Resolution(files, disabled, settings.hostVersion());
      if (!fallBack(files, resolution.waiting, tried, true)
          && !fallBack(files, resolution.waiting, tried, false)) {
        return resolution;
      }
    }
  }

  private boolean fallBack(
      Map<String, PluginFile> files,
      Map<String, Problem> waiting,
      Set<PluginFile> tried,
      boolean rootsOnly) {
    boolean any = false;
    for (Map.Entry<String, Problem> each : waiting.entrySet()) {
      String id = each.getKey();
      if (!rootsOnly || each.getValue().causes().isEmpty()) {
        tried.add(files.get(id));
        ActivePlugin running = byId().get(id);
        PluginFile other =
            running != null && running.file.failure == null && !tried.contains(running.file)
                ? running.file
                : contents.bestOf(id, tried);
        if (other != null) {
          files.put(id, other);
          any = true;
        }
      }
    }
    return any;
  }

  private boolean readParts(List<ActivePlugin> plugins) {
    List<LoadedPlugin> loaded = new ArrayList<>();
    for (ActivePlugin plugin : plugins) {
      loaded.add(plugin.loaded);
    }
    settings.reader().read(loaded);
    boolean sound = true;
    for (ActivePlugin plugin : plugins) {
      ActivePlugin running = byId().get(plugin.file.id());
      BadPlugin failure = plugin.loaded.failure(running == null ? null : running.loaded);
      if (failure != null) {
        plugin.file.failure = failure.toProblem(plugin.file.origin);
        sound = false;
      }
    }
    return sound;
  }

  @SuppressWarnings("ReferenceEquality") // each change makes a new map
  private void publish(
      Map<String, ActivePlugin> next,
      Turn turn,
      @Nullable Consumer<ChangeRefusedException> whenLost) {
    List<Part> allParts = new ArrayList<>(parts.get().size() + 32);
    List<ClassLoader> loaders = new ArrayList<>();
    for (ActivePlugin plugin : next.values()) {
      allParts.addAll(plugin.loaded.parts());
      loaders.add(plugin.loaded.loader);
    }
    Set<PluginClassLoader> leaving = new LinkedHashSet<>();
    for (ActivePlugin plugin : byId().values()) {
      if (next.get(plugin.file.id()) != plugin) {
        leaving.add(plugin.loaded.loader);
      }
    }
    PartList list = new PartList(allParts, loaders, List.of());
    try {
      parts.publish(turn, list, new NextPlugins(next, leaving, whenLost));
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      if (turn.isOver() || e instanceof ChangeRefusedException) {
        throw e;
      }
      // Whatever one plug-in makes a container or a filter throw must not hold up the others.
      throw unexpected(e);
    } finally {
      if (byId() == next) {
        for (PluginClassLoader loader : leaving) {
          loader.release();
        }
      }
    }
  }

  private final class NextPlugins extends Proposal {
    private final Map<String, ActivePlugin> next;
    private final Set<PluginClassLoader> loaders;
    private final @Nullable Consumer<ChangeRefusedException> whenLost;

    NextPlugins(
        Map<String, ActivePlugin> next,
        Set<PluginClassLoader> loaders,
        @Nullable Consumer<ChangeRefusedException> whenLost) {
      this.next = next;
      this.loaders = loaders;
      this.whenLost = whenLost;
    }

    @Override
    protected Set<IsolatedLoader> leaving() {
      return Collections.unmodifiableSet(loaders);
    }

    @Override
    protected void stage(Publication publication) {
      publication.stage(published, next);
      for (PluginClassLoader loader : loaders) {
        loader.leaveWith(publication);
      }
    }

    @Override
    protected void lost(ChangeRefusedException refusal) {
      if (whenLost != null) {
        whenLost.accept(refusal);
      }
    }
  }

  private static ChangeRefusedException unexpected(Throwable failure) {
    Log.failure("A change of plug-ins failed", failure);
    String message = "It threw " + Log.describe(failure);
    return new ChangeRefusedException(
        "The change failed.",
        List.of(Problem.builder(ProblemCode.CHANGE_REFUSED, "the container", message).build()),
        failure);
  }

  void close(Turn turn) {
    if (!byId().isEmpty()) {
      publish(Map.of(), turn, null);
    }
  }
}
