package dev.mortise.plugin;

import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.internal.descriptor.VersionRange;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Works out which of some plug-ins have what they depend on, and an order to load them in. */
final class Resolution {
  /** The plug-ins that can run, each after its dependencies. */
  final List<PluginFile> runnable = new ArrayList<>();

  final Map<String, Problem> waiting = new HashMap<>();

  private final Map<String, PluginFile> files;
  private final Set<String> disabled;
  private final Map<String, List<String>> dependencies = new HashMap<>();

  Resolution(Map<String, PluginFile> files, Set<String> disabled, @Nullable String hostVersion) {
    this.files = files;
    this.disabled = disabled;
    Map<String, PluginFile> open = new TreeMap<>();
    for (PluginFile file : files.values()) {
      VersionRange requires = file.descriptor.requires();
      if (requires != null && hostVersion != null && !requires.contains(hostVersion)) {
        wait(
            file,
            "It needs the host in version " + requires + ", but the host is " + hostVersion + ".",
            null);
      } else if (file.descriptor.dependencies().isEmpty()) {
        run(file, List.of());
      } else {
        open.put(file.id(), file);
      }
    }
    while (!open.isEmpty()) {
      if (!open.values().removeIf(file -> decide(file, true))) {
        breakCycle(open);
      }
    }
  }

  /** Returns the ids of the running plug-ins whose classes a runnable one sees. */
  List<String> dependenciesOf(String id) {
    return dependencies.getOrDefault(id, List.of());
  }

  /** Returns whether the plug-in could be decided from those decided so far. */
  private boolean decide(PluginFile file, boolean awaitOptional) {
    List<String> usable = new ArrayList<>();
    boolean undecided = false;
    for (Descriptor.Dependency dependency : file.descriptor.dependencies()) {
      String obstacle = obstacle(dependency);
      if (obstacle != null && !dependency.optional()) {
        wait(
            file,
            "It needs the plug-in "
                + dependency.id()
                + (dependency.range() == null ? "" : " in version " + dependency.range())
                + ", "
                + obstacle,
            waiting.get(dependency.id()));
        return true;
      }
      if (obstacle == null && dependencies.containsKey(dependency.id())) {
        usable.add(dependency.id());
      } else if (obstacle == null) {
        undecided |= awaitOptional || !dependency.optional();
      }
    }
    if (!undecided) {
      run(file, usable);
    }
    return !undecided;
  }

  private @Nullable String obstacle(Descriptor.Dependency dependency) {
    PluginFile other = files.get(dependency.id());
    if (other == null) {
      return disabled.contains(dependency.id()) ? "which is disabled." : "which is not there.";
    }
    if (!dependency.accepts(other.descriptor)) {
      return "but "
          + other.origin
          + (other.descriptor.version().isEmpty()
              ? " has no version."
              : " is version " + other.descriptor.version() + ".");
    }
    return waiting.containsKey(dependency.id()) ? "which is waiting." : null;
  }

  /** Every open plug-in awaits another, so following them must come round. */
  private void breakCycle(Map<String, PluginFile> open) {
    List<PluginFile> path = new ArrayList<>();
    PluginFile next = open.values().iterator().next();
    while (!path.contains(next)) {
      path.add(next);
      next =
          next.descriptor.dependencies().stream()
              .filter(
                  dependency -> obstacle(dependency) == null && open.containsKey(dependency.id()))
              .min(Comparator.comparing(Descriptor.Dependency::optional))
              .map(dependency -> open.get(dependency.id()))
              .orElseThrow();
    }
    List<PluginFile> cycle = path.subList(path.indexOf(next), path.size());
    // A cycle with an optional dependency in it is opened there.
    for (PluginFile file : cycle) {
      if (decide(file, false)) {
        open.remove(file.id());
        return;
      }
    }
    String text =
        String.join(" -> ", cycle.stream().map(PluginFile::id).toList()) + " -> " + next.id();
    for (PluginFile file : cycle) {
      wait(file, "Its dependencies form a cycle: " + text + ".", null);
      open.remove(file.id());
    }
  }

  private void run(PluginFile file, List<String> usable) {
    runnable.add(file);
    dependencies.put(file.id(), usable);
  }

  private void wait(PluginFile file, String message, @Nullable Problem cause) {
    Problem.Builder problem = file.problem(ProblemCode.UNMET_DEPENDENCY, message);
    waiting.put(file.id(), (cause == null ? problem : problem.cause(cause)).build());
  }
}
