package dev.mortise.plugin;

import dev.mortise.internal.change.Changing;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.loading.BadPlugin;
import dev.mortise.internal.loading.LoadedPlugin;
import dev.mortise.internal.loading.PluginClassLoader;
import dev.mortise.internal.loading.Unloader;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Brings the active plug-ins into line with the folder. All differences go as one change if the
 * containers take it; otherwise one by one, so that a refused jar holds up no other (rule 22).
 */
final class Deployer {
  /** Leaving out each in turn is quadratic, so it is tried only among a few. */
  private static final int MOST_TO_COMBINE = 8;

  final Set<String> disabled;

  private final Settings settings;
  private final Changing<PartList> parts;
  private final Unloader unloader;
  private final Map<String, Refusal> refusals = new HashMap<>();
  private Map<String, ActivePlugin> active = new LinkedHashMap<>();
  private Map<String, PluginFile> wanted = Map.of();

  Deployer(Settings settings, Changing<PartList> parts, Unloader unloader) {
    this.settings = settings;
    this.parts = parts;
    this.unloader = unloader;
    this.disabled = new HashSet<>(settings.disabled());
  }

  boolean hasRefusals() {
    return !refusals.isEmpty();
  }

  void deploy(FolderContents contents, boolean retryPinned, List<Runnable> announcements) {
    Set<String> tried = new HashSet<>();
    boolean progress = true;
    while (progress) {
      chooseWanted(contents);
      Set<String> differing = differing();
      refusals.keySet().retainAll(differing);
      Set<String> due = new TreeSet<>();
      for (String id : differing) {
        Refusal refusal = refusals.get(id);
        if (refusal == null
            || refusal.wanted != wanted.get(id)
            || !refusal.stands(parts.revision(), retryPinned && tried.add(id))) {
          due.add(id);
        }
      }
      progress = !due.isEmpty() && deploy(due, differing, announcements);
    }
  }

  private void chooseWanted(FolderContents contents) {
    wanted = contents.best();
    // An upgrade that deletes the old file before the new one is whole must not leave a gap.
    for (String id : contents.troubled()) {
      ActivePlugin running = active.get(id);
      if (running != null) {
        wanted.putIfAbsent(id, running.file);
      }
    }
    wanted.keySet().removeAll(disabled);
  }

  private Set<String> differing() {
    Set<String> ids = new HashSet<>();
    int stillWanted = 0;
    for (PluginFile file : wanted.values()) {
      ActivePlugin running = active.get(file.id());
      stillWanted += running == null ? 0 : 1;
      if (running == null || running.file != file) {
        ids.add(file.id());
      }
    }
    if (stillWanted < active.size()) {
      active.keySet().stream().filter(id -> !wanted.containsKey(id)).forEach(ids::add);
    }
    return ids;
  }

  /** Returns whether anything has changed. */
  private boolean deploy(Set<String> due, Set<String> differing, List<Runnable> announcements) {
    Set<String> suspects = new HashSet<>();
    try {
      return apply(due, announcements);
    } catch (ChangeRefusedException refused) {
      if (due.size() == 1) {
        refuse(due.iterator().next(), refused);
      }
      collectPluginIds(refused.problems(), suspects);
    }
    if (due.size() > 1
        && !Collections.disjoint(due, suspects)
        && tryWithout(due, suspects, announcements)) {
      return true;
    }
    boolean progress = false;
    for (String id : due.size() == 1 ? Set.<String>of() : due) {
      try {
        progress |= apply(Set.of(id), announcements);
        refusals.remove(id);
      } catch (ChangeRefusedException refused) {
        refuse(id, refused);
      }
    }
    // Some changes work only together, and one of those may have been refused earlier.
    progress =
        progress
            || (differing.size() > due.size() && tryWithout(differing, Set.of(), announcements));
    for (String id :
        differing.size() > 2 && differing.size() <= MOST_TO_COMBINE
            ? differing
            : Set.<String>of()) {
      progress = progress || tryWithout(differing, Set.of(id), announcements);
    }
    return progress;
  }

  private boolean tryWithout(Set<String> ids, Set<String> leftOut, List<Runnable> announcements) {
    Set<String> rest = new HashSet<>(ids);
    rest.removeAll(leftOut);
    try {
      return apply(rest, announcements);
    } catch (ChangeRefusedException refused) {
      return false;
    }
  }

  private static void collectPluginIds(List<Problem> problems, Set<String> ids) {
    Set<Problem> seen = new HashSet<>(problems);
    for (Deque<Problem> open = new ArrayDeque<>(problems); !open.isEmpty(); ) {
      Problem problem = open.remove();
      problem.origin().flatMap(Origin::pluginId).ifPresent(ids::add);
      problem.causes().stream().filter(seen::add).forEach(open::add);
    }
  }

  private void refuse(String id, ChangeRefusedException refused) {
    refusals.put(
        id, new Refusal(wanted.get(id), refused.problems(), parts.revision(), refusals.get(id)));
  }

  /** Stops a plug-in for good, or throws if a container refuses. */
  void disable(String id, List<Runnable> announcements) {
    Map<String, PluginFile> before = wanted;
    wanted = new HashMap<>(before);
    wanted.remove(id);
    try {
      apply(Set.of(id), announcements);
      disabled.add(id);
    } finally {
      wanted = before;
    }
  }

  /**
   * Makes the wanted change to some plug-ins, reloading their dependents; returns whether there was
   * any.
   */
  private boolean apply(Set<String> ids, List<Runnable> announcements) {
    Resolution resolution = resolve(ids);
    Map<String, ActivePlugin> next = new LinkedHashMap<>();
    List<ActivePlugin> arriving = new ArrayList<>();
    for (PluginFile file : resolution.runnable) {
      List<ActivePlugin> dependencies = new ArrayList<>(0);
      for (String dependency : resolution.dependenciesOf(file.id())) {
        dependencies.add(next.get(dependency));
      }
      ActivePlugin plugin = active.get(file.id());
      if (plugin == null || plugin.file != file || !plugin.dependencies.equals(dependencies)) {
        plugin = new ActivePlugin(file, dependencies, settings.host(), unloader);
        arriving.add(plugin);
      }
      next.put(file.id(), plugin);
    }
    if (arriving.isEmpty() && next.size() == active.size()) {
      return false;
    }
    boolean published = false;
    try {
      // A file that turns out to be unreadable is progress too: the next round does without it.
      if (readParts(arriving)) {
        announcements.add(publish(next));
        published = true;
      }
      return true;
    } finally {
      for (int i = arriving.size() - 1; !published && i >= 0; i--) {
        arriving.get(i).loaded.loader.release();
      }
    }
  }

  private Resolution resolve(Set<String> ids) {
    Map<String, PluginFile> files = new LinkedHashMap<>();
    for (ActivePlugin plugin : active.values()) {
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
    while (true) {
      Resolution resolution = new Resolution(files, disabled, settings.hostVersion());
      // While a new version waits for what it needs, the old one serves.
      boolean reverted = false;
      for (String id : resolution.waiting.keySet()) {
        ActivePlugin running = active.get(id);
        reverted |=
            running != null
                && running.file.failure == null
                && files.put(id, running.file) != running.file;
      }
      if (!reverted) {
        return resolution;
      }
    }
  }

  private boolean readParts(List<ActivePlugin> plugins) {
    List<LoadedPlugin> loaded = new ArrayList<>();
    for (ActivePlugin plugin : plugins) {
      loaded.add(plugin.loaded);
    }
    settings.reader().read(loaded);
    boolean sound = true;
    for (ActivePlugin plugin : plugins) {
      BadPlugin failure = plugin.loaded.failure();
      if (failure != null) {
        plugin.file.failure = failure.toProblem(plugin.file.origin);
        sound = false;
      }
    }
    return sound;
  }

  private Runnable publish(Map<String, ActivePlugin> next) {
    List<Part> allParts = new ArrayList<>(parts.get().size() + 32);
    List<ClassLoader> loaders = new ArrayList<>();
    for (ActivePlugin plugin : next.values()) {
      allParts.addAll(plugin.loaded.parts());
      loaders.add(plugin.loaded.loader);
    }
    List<PluginClassLoader> leaving = new ArrayList<>();
    for (ActivePlugin plugin : active.values()) {
      if (next.get(plugin.file.id()) != plugin) {
        leaving.add(plugin.loaded.loader);
        plugin.loaded.loader.setLeaving(true);
      }
    }
    Runnable announcement;
    try {
      announcement = parts.publish(new PartList(allParts, loaders, List.of()));
    } catch (RuntimeException | Error refused) {
      leaving.forEach(loader -> loader.setLeaving(false));
      throw refused;
    }
    active = next;
    for (PluginClassLoader loader : leaving) {
      loader.release();
    }
    return announcement;
  }

  Status status(FolderContents contents) {
    return new Status(
        contents,
        active,
        wanted,
        disabled,
        refusals,
        wanted.size() == active.size() && differing().isEmpty() ? Map.of() : waiting());
  }

  /** Returns why plug-ins wait, counting a refused one as what is active in its place. */
  private Map<String, Problem> waiting() {
    Map<String, PluginFile> files = new HashMap<>(wanted);
    for (String id : refusals.keySet()) {
      files.compute(id, (unused, file) -> active.containsKey(id) ? active.get(id).file : null);
    }
    return new Resolution(files, disabled, settings.hostVersion()).waiting;
  }

  void close() {
    if (!active.isEmpty()) {
      publish(new LinkedHashMap<>());
    }
    refusals.clear();
    wanted = Map.of();
  }
}
