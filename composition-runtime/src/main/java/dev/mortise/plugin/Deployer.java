package dev.mortise.plugin;

import dev.mortise.internal.change.Turn;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Brings the active plug-ins into line with the folders. All differences go as one change if the
 * containers take it; otherwise one by one, so that a refused jar holds up no other (rule 22).
 */
final class Deployer {
  /** Leaving out each in turn is quadratic, so it is tried only among a few. */
  private static final int MOST_TO_COMBINE = 8;

  final VersionChoice choice;

  private final CatalogOptions options;
  private final FolderContents contents;
  private final ActivePlugins active;
  private final Consumer<Turn> whenLost;
  private final Map<String, Refusal> refusedRemovals = new HashMap<>();
  private Map<String, PluginFile> wanted = Map.of();
  private boolean wantsRefused;

  /** False for the first deployment, whose turn cannot be lost as nothing listens yet. */
  private boolean started;

  /** Creates a deployer that has {@code whenLost} run once it has recorded the loss of a turn. */
  Deployer(
      CatalogOptions options,
      FolderContents contents,
      ActivePlugins active,
      Consumer<Turn> whenLost) {
    this.options = options;
    this.contents = contents;
    this.active = active;
    this.whenLost = whenLost;
    choice = new VersionChoice(options, contents, active);
  }

  boolean hasRefusals() {
    return !refusedRemovals.isEmpty() || !contents.refused().isEmpty();
  }

  /** Has what was refused tried again: for one plug-in, or for all if that is null. */
  void liftRefusals(Refusal.Retry occasion, @Nullable String id) {
    for (PluginFile file : contents.refused()) {
      if (id == null || id.equals(file.id())) {
        Objects.requireNonNull(file.refusal).liftFor(occasion);
      }
    }
    for (Refusal refusal : refusedRemovals.values()) {
      refusal.liftFor(occasion);
    }
  }

  /**
   * Applies all that can be applied.
   *
   * @throws ChangeRefusedException if the turn is lost
   */
  void deploy(Turn turn) {
    boolean progress = true;
    while (progress) {
      wanted = choice.wanted(false);
      wantsRefused = false;
      Set<String> due = differing(wanted);
      refusedRemovals.keySet().retainAll(due);
      refusedRemovals.keySet().removeAll(wanted.keySet());
      for (Map.Entry<String, Refusal> removal : refusedRemovals.entrySet()) {
        if (removal.getValue().stands(active.state.revision())) {
          due.remove(removal.getKey());
        }
      }
      // What was refused comes last, so that it never has new files built twice.
      progress = (!due.isEmpty() && deploy(due, turn)) || readmitRefusedFiles();
    }
    started = true;
  }

  private boolean readmitRefusedFiles() {
    boolean any = false;
    // With no container, nothing would stop a bad file.
    for (PluginFile file :
        active.state.hasContainers() ? contents.refused() : List.<PluginFile>of()) {
      if (!file.staysRefused(active.state.revision(), options.data())) {
        file.refusal = null;
        any = true;
      }
    }
    return any;
  }

  private Set<String> differing(Map<String, PluginFile> files) {
    Map<String, ActivePlugin> running = active.byId();
    Set<String> ids = new TreeSet<>();
    for (PluginFile file : files.values()) {
      ActivePlugin plugin = running.get(file.id());
      if (plugin == null || plugin.file != file) {
        ids.add(file.id());
      }
    }
    for (String id : running.keySet()) {
      if (!files.containsKey(id)) {
        ids.add(id);
      }
    }
    return ids;
  }

  /** Returns whether anything has changed, or a file was refused and so makes way for another. */
  private boolean deploy(Set<String> due, Turn turn) {
    Set<String> suspects = new HashSet<>();
    boolean refusedFile = false;
    try {
      return apply(due, false, turn);
    } catch (ChangeRefusedException refused) {
      stopIfOver(turn, refused);
      refusedFile = due.size() == 1 && refuse(due.iterator().next(), refused);
      collectPluginIds(refused.problems(), suspects);
    }
    if (due.size() > 1
        && !Collections.disjoint(due, suspects)
        && tryWithout(due, suspects, false, turn)) {
      return true;
    }
    boolean changed = false;
    for (String id : due.size() == 1 ? Set.<String>of() : due) {
      try {
        changed |= apply(Set.of(id), false, turn);
      } catch (ChangeRefusedException refused) {
        stopIfOver(turn, refused);
        refusedFile |= refuse(id, refused);
      }
    }
    return changed || tryCombinations(due, turn) || refusedFile;
  }

  /** Some changes work only together, and one of those may have been refused earlier. */
  private boolean tryCombinations(Set<String> due, Turn turn) {
    Set<String> all = differing(choice.wanted(true));
    boolean changed = all.size() > due.size() && tryWithout(all, Set.of(), true, turn);
    for (String id : all.size() > 2 && all.size() <= MOST_TO_COMBINE ? all : Set.<String>of()) {
      changed = changed || tryWithout(all, Set.of(id), true, turn);
    }
    return changed;
  }

  private boolean tryWithout(Set<String> ids, Set<String> leftOut, boolean evenRefused, Turn turn) {
    Set<String> rest = new HashSet<>(ids);
    rest.removeAll(leftOut);
    try {
      return apply(rest, evenRefused, turn);
    } catch (ChangeRefusedException refused) {
      stopIfOver(turn, refused);
      return false;
    }
  }

  /** A thread that has lost its turn must touch nothing here any more. */
  private static void stopIfOver(Turn turn, ChangeRefusedException refused) {
    if (turn.isOver()) {
      throw refused;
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

  /** Returns whether it was a file that was refused, rather than a removal. */
  private boolean refuse(String id, ChangeRefusedException refused) {
    PluginFile file = wanted.get(id);
    ActivePlugin running = active.byId().get(id);
    boolean exclusive = running != null && running.parts().stream().anyMatch(Part::hasExclusive);
    Refusal refusal =
        new Refusal(
            refused.problems(),
            Refusal.retryAfter(refused.problems(), file, exclusive),
            active.state.revision(),
            file == null ? refusedRemovals.get(id) : file.lastRefusal);
    if (file == null) {
      refusedRemovals.put(id, refusal);
    } else if (running == null || running.file != file) {
      file.refuse(refusal, options.data());
      return true;
    }
    return false;
  }

  private boolean apply(Set<String> ids, boolean evenRefused, Turn turn) {
    // Other threads may have had their turn in between.
    if (turn.pause() || evenRefused || wantsRefused) {
      wanted = choice.wanted(evenRefused);
      wantsRefused = evenRefused;
    }
    boolean changed =
        active.change(
            choice.resolve(ids, wanted),
            turn,
            started
                ? refused -> {
                  recordLoss(ids, refused);
                  whenLost.accept(turn);
                }
                : null);
    boolean judged = active.state.hasContainers();
    for (String id : ids) {
      ActivePlugin running = active.byId().get(id);
      if (running != null && judged) {
        running.file.accept();
      }
    }
    return changed;
  }

  /** Refuses only the plug-in that hung, if it is one of these; the others get another try. */
  private void recordLoss(Set<String> ids, ChangeRefusedException refused) {
    Set<String> blamed = new HashSet<>();
    collectPluginIds(refused.problems(), blamed);
    blamed.retainAll(ids);
    for (String id : blamed.isEmpty() ? ids : blamed) {
      refuse(id, refused);
    }
  }

  /** Stops a plug-in for good, or throws if a container refuses. */
  void disable(String id, Turn turn) {
    active.change(choice.resolve(Set.of(id), Map.of()), turn, null);
    choice.disabled.add(id);
  }

  /** Goes back to what served when the host last ran. No container may be listening. */
  void goBackToLastServed(Turn turn) {
    Set<String> ids = new HashSet<>(choice.lastServed.keySet());
    ids.retainAll(wanted.keySet());
    active.change(choice.resolve(ids, choice.lastServed), turn, null);
  }

  Status status() {
    wanted = choice.wanted(false);
    wantsRefused = false;
    Map<String, PluginFile> runnable = new HashMap<>(wanted);
    for (String id : refusedRemovals.keySet()) {
      ActivePlugin staying = active.byId().get(id);
      if (staying != null) {
        runnable.putIfAbsent(id, staying.file);
      }
    }
    return new Status(
        contents,
        active.byId(),
        wanted,
        choice.disabled,
        refusedRemovals,
        differing(wanted).isEmpty() ? Map.of() : choice.waiting(runnable));
  }

  void close(Turn turn) {
    active.close(turn);
    refusedRemovals.clear();
    wanted = Map.of();
  }
}
