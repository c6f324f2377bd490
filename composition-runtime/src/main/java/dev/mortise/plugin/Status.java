package dev.mortise.plugin;

import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.Fault;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The state of every plug-in after a change. Immutable, so that reports need not wait for the next.
 */
final class Status {
  static final Status NONE = new Status();

  final Map<String, ActivePlugin> active;

  /** The files that are not active. */
  final List<PluginInfo> heldBack = new ArrayList<>();

  /** Warnings and refused removals of active plug-ins, by id. */
  private final Map<String, List<Problem>> ofActive = new HashMap<>();

  private final List<Problem> ofFolder = new ArrayList<>();

  private Status() {
    active = Map.of();
  }

  Status(
      FolderContents contents,
      Map<String, ActivePlugin> active,
      Map<String, PluginFile> wanted,
      Set<String> disabled,
      Map<String, Refusal> refusedRemovals,
      Map<String, Problem> waiting) {
    this.active = active;
    ofFolder.addAll(contents.unreadable.values());
    ofFolder.addAll(contents.ignored);
    for (FolderEntry entry : contents.entries.values()) {
      PluginFile file = entry.sound;
      if (entry.damage != null) {
        heldBack.add(
            new PluginInfo(
                entry.id(),
                entry.describedByName().version(),
                entry.path,
                PluginState.FAILED,
                List.of(entry.damage),
                Map.of()));
      }
      ActivePlugin running = file == null ? null : active.get(file.id());
      if (file != null && (running == null || running.file != file)) {
        heldBack.add(whyNotActive(file, wanted.get(file.id()), disabled, waiting.get(file.id())));
      }
    }
    for (ActivePlugin plugin : active.values()) {
      Refusal refusal = refusedRemovals.get(plugin.file.id());
      if (refusal != null
          || plugin.loaded.parts().isEmpty()
          || !plugin.file.descriptor.warnings().isEmpty()
          || !plugin.loaded.problems().isEmpty()) {
        ofActive.put(plugin.file.id(), problemsOf(plugin, refusal));
      }
    }
  }

  private Status(Status earlier, Map<String, ActivePlugin> active) {
    this.active = active;
    ofFolder.addAll(earlier.ofFolder);
    for (PluginInfo plugin : earlier.heldBack) {
      if (active.get(plugin.id()) == earlier.active.get(plugin.id())) {
        heldBack.add(plugin);
      }
    }
    ofActive.putAll(earlier.ofActive);
    ofActive.keySet().removeIf(id -> active.get(id) != earlier.active.get(id));
  }

  @SuppressWarnings("ReferenceEquality") // each change makes a new map
  boolean isOf(Map<String, ActivePlugin> published) {
    return published == active;
  }

  /** Returns this as it is once the containers have some plug-ins, before the rest is recorded. */
  Status withActive(Map<String, ActivePlugin> published) {
    return isOf(published) ? this : new Status(this, published);
  }

  private PluginInfo whyNotActive(
      PluginFile file, @Nullable PluginFile best, Set<String> disabled, @Nullable Problem waiting) {
    if (file.failure != null) {
      return info(file, PluginState.FAILED, List.of(file.failure));
    }
    if (disabled.contains(file.id())) {
      return info(file, PluginState.DISABLED, List.of());
    }
    Refusal refusal = file.refusal;
    if (best != null && best != file && refusal == null) {
      return info(
          file,
          PluginState.SHADOWED,
          List.of(
              file.problem(
                      ProblemCode.SHADOWED_PLUGIN,
                      best.isProject()
                          ? "It is not used, as the project "
                              + best.origin.location()
                              + " overrides it."
                          : "It is not used, as "
                              + best.origin
                              + " holds "
                              + (file.id() + " " + best.descriptor.version()).strip()
                              + ".")
                  .build()));
    }
    if (refusal != null) {
      return info(
          file,
          PluginState.REFUSED,
          List.of(
              refused(
                  file,
                  active.containsKey(file.id())
                      ? "It was refused, and the version before it still serves."
                      : "It was refused.",
                  refusal)));
    }
    return info(
        file,
        PluginState.WAITING,
        List.of(
            waiting != null
                ? waiting
                : file.problem(
                        ProblemCode.UNMET_DEPENDENCY,
                        file.descriptor.dependencies().isEmpty()
                            ? "It came with a change that was cut short, and is tried at the next look at the folder."
                            : "It waits for a change to its dependencies that is held back.")
                    .build()));
  }

  private List<Problem> problemsOf(ActivePlugin plugin, @Nullable Refusal refusal) {
    List<Problem> problems = new ArrayList<>(plugin.loaded.problems());
    for (Fault warning : plugin.file.descriptor.warnings()) {
      problems.add(plugin.file.problem(warning.code(), warning.message()).build());
    }
    if (problems.stream().noneMatch(each -> each.code() == ProblemCode.DAMAGED_PLUGIN)
        && plugin.loaded.parts().isEmpty()
        && active.values().stream()
            .noneMatch(other -> other.dependencies.contains(plugin.loaded))) {
      problems.add(plugin.loaded.whyEmpty());
    }
    if (refusal != null) {
      problems.add(refused(plugin.file, "Its removal was refused, so it still serves.", refusal));
    }
    return problems;
  }

  private static Problem refused(PluginFile file, String message, Refusal refusal) {
    Problem.Builder problem = file.problem(ProblemCode.CHANGE_REFUSED, message);
    refusal.reasons.forEach(problem::cause);
    return problem.build();
  }

  static PluginInfo info(PluginFile file, PluginState state, List<Problem> problems) {
    return new PluginInfo(
        file.id(),
        file.descriptor.version(),
        file.path,
        state,
        problems,
        file.descriptor.entries());
  }

  PluginInfo info(ActivePlugin plugin) {
    List<Problem> problems = new ArrayList<>(ofActive.getOrDefault(plugin.file.id(), List.of()));
    problems.addAll(plugin.problems());
    problems.addAll(plugin.loaded.notes());
    return info(plugin.file, PluginState.ACTIVE, problems);
  }

  List<PluginInfo> plugins() {
    List<PluginInfo> plugins = new ArrayList<>(heldBack);
    active.values().forEach(plugin -> plugins.add(info(plugin)));
    plugins.sort(
        Comparator.comparing(PluginInfo::id)
            .thenComparing(PluginInfo::state)
            .thenComparing(PluginInfo::file));
    return List.copyOf(plugins);
  }

  Set<String> ids() {
    Set<String> ids = new TreeSet<>(active.keySet());
    heldBack.forEach(plugin -> ids.add(plugin.id()));
    return ids;
  }

  List<Problem> problems() {
    List<Problem> problems = new ArrayList<>(ofFolder);
    plugins().forEach(plugin -> problems.addAll(plugin.problems()));
    return problems;
  }

  /** Logs what has become of each plug-in, and each problem once, when it arises. */
  void logNewSince(Status before) {
    if (!(active.isEmpty() && before.active.isEmpty() && heldBack.isEmpty()) && Log.takesInfo()) {
      logChangesSince(before);
    }
    Map<String, Problem> fresh = loggable();
    if (!fresh.isEmpty()) {
      fresh.keySet().removeAll(before.loggable().keySet());
      fresh.values().forEach(Log::problem);
    }
  }

  private void logChangesSince(Status before) {
    for (ActivePlugin plugin : before.active.values()) {
      if (!active.containsKey(plugin.file.id())) {
        Log.info((isDisabled(plugin.file.id()) ? "Disabled " : "Stopped ") + plugin.file.label());
      }
    }
    for (ActivePlugin plugin : active.values()) {
      ActivePlugin earlier = before.active.get(plugin.file.id());
      if (earlier == null) {
        Log.info("Started " + plugin.file.label());
      } else if (earlier.file != plugin.file) {
        String label = plugin.file.label();
        Log.info(
            "Replaced "
                + earlier.file.label()
                + " with "
                + (earlier.file.label().equals(label) ? "its new content" : label));
      } else if (!earlier.dependencies.equals(plugin.dependencies)) {
        Log.info("Reloaded " + plugin.file.label() + " with its dependencies");
      }
    }
  }

  private boolean isDisabled(String id) {
    return heldBack.stream()
        .anyMatch(each -> each.id().equals(id) && each.state() == PluginState.DISABLED);
  }

  private Map<String, Problem> loggable() {
    List<Problem> problems = new ArrayList<>(ofFolder);
    for (PluginInfo plugin : heldBack) {
      problems.addAll(plugin.problems());
    }
    for (List<Problem> each : ofActive.values()) {
      problems.addAll(each);
    }
    Map<String, Problem> byText = new LinkedHashMap<>();
    for (Problem problem : problems) {
      byText.put(problem.toString(), problem);
    }
    return byText;
  }
}
