package dev.mortise.plugin;

import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which file of each plug-in is to run. */
final class VersionChoice {
  final Set<String> disabled;

  /** What served when the host last ran, until a container has judged what is there now. */
  final Map<String, PluginFile> lastServed = new HashMap<>(0);

  private final CatalogOptions options;
  private final FolderContents contents;
  private final ActivePlugins active;

  VersionChoice(CatalogOptions options, FolderContents contents, ActivePlugins active) {
    this.options = options;
    this.contents = contents;
    this.active = active;
    disabled = new HashSet<>(options.disabled());
  }

  /**
   * Returns the file that each plug-in should have, whatever it depends on.
   *
   * @param evenRefused whether refused files count, as far as a try does not risk a hang
   */
  Map<String, PluginFile> wanted(boolean evenRefused) {
    Map<String, PluginFile> wanted = contents.best(evenRefused);
    Map<String, PluginFile> serving = new HashMap<>(lastServed);
    for (ActivePlugin plugin : active.byId().values()) {
      serving.put(plugin.file.id(), plugin.file);
    }
    for (PluginFile file : serving.values()) {
      PluginFile best = wanted.get(file.id());
      if (best != file && file.refusal == null && staysInPlaceOf(best, file)) {
        wanted.put(file.id(), file);
      }
    }
    wanted.keySet().removeAll(disabled);
    return wanted;
  }

  private boolean staysInPlaceOf(@Nullable PluginFile best, PluginFile serving) {
    if (best == null) {
      // An upgrade that deletes the old file before the new one works must not leave a gap.
      return contents.promisesSuccessorOf(serving) || contents.hasRefusedAbove(serving.id(), null);
    }
    if (serving.failure != null) {
      return false;
    }
    // A second copy of the file is no reason to restart, and a bad update none to go back further.
    return contents.holds(serving)
        ? best.isCopyOf(serving)
        : !best.beats(serving)
            && (contents.hasRefusedAbove(serving.id(), best) || contents.isDamaged(serving.path));
  }

  /** Returns what runs if some plug-ins get their wanted files, and the others keep theirs. */
  Resolution resolve(Set<String> ids, Map<String, PluginFile> wanted) {
    return resolve(filesAfter(ids, wanted), new HashMap<>());
  }

  /** Returns why wanted files wait, by id. */
  Map<String, Problem> waiting(Map<String, PluginFile> wanted) {
    Map<String, Problem> waiting = new Resolution(wanted, disabled, options.hostVersion()).waiting;
    Map<String, Problem> forDependents = new HashMap<>();
    resolve(new LinkedHashMap<>(wanted), forDependents);
    forDependents.forEach(waiting::putIfAbsent);
    return waiting;
  }

  private Map<String, PluginFile> filesAfter(Set<String> ids, Map<String, PluginFile> wanted) {
    Map<String, PluginFile> files = new LinkedHashMap<>();
    for (ActivePlugin plugin : active.byId().values()) {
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
  private Resolution resolve(Map<String, PluginFile> files, Map<String, Problem> forDependents) {
    Set<PluginFile> tried = new HashSet<>();
    while (true) {
      Resolution resolution = new Resolution(files, disabled, options.hostVersion());
      if (!holdBackUpdate(files, resolution.waiting.keySet(), tried, forDependents)
          && !fallBack(files, resolution.waiting, tried, true)
          && !fallBack(files, resolution.waiting, tried, false)) {
        return resolution;
      }
    }
  }

  /** Takes back one update that is outside the range of a dependent which runs as it is. */
  private boolean holdBackUpdate(
      Map<String, PluginFile> files,
      Set<String> waiting,
      Set<PluginFile> tried,
      Map<String, Problem> reasons) {
    for (String id : waiting) {
      PluginFile dependent = serving(id);
      if (dependent == null || files.get(id) != dependent) {
        continue;
      }
      for (Descriptor.Dependency dependency : dependent.descriptor.dependencies()) {
        PluginFile update = files.get(dependency.id());
        PluginFile running = serving(dependency.id());
        if (update == null
            || running == null
            || dependency.optional()
            || dependency.accepts(update.descriptor)
            || !dependency.accepts(running.descriptor)) {
          continue;
        }
        tried.add(update);
        PluginFile lower = contents.bestOf(dependency.id(), tried);
        files.put(dependency.id(), lower != null && lower.beats(running) ? lower : running);
        reasons.putIfAbsent(
            dependency.id(),
            update
                .problem(
                    ProblemCode.UNMET_DEPENDENCY,
                    "It would stop "
                        + dependent.origin
                        + ", which needs the plug-in "
                        + dependency.id()
                        + " in version "
                        + dependency.range()
                        + ". It waits until that is updated or gone.")
                .build());
        return true;
      }
    }
    return false;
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
        PluginFile running = serving(id);
        PluginFile other =
            running != null && !tried.contains(running) ? running : contents.bestOf(id, tried);
        if (other != null) {
          files.put(id, other);
          any = true;
        }
      }
    }
    return any;
  }

  private @Nullable PluginFile serving(String id) {
    ActivePlugin plugin = active.byId().get(id);
    PluginFile file = plugin != null ? plugin.file : lastServed.get(id);
    return file != null && file.failure == null ? file : null;
  }
}
