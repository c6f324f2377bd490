package dev.mortise.plugin;

import dev.mortise.internal.change.Changing;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.change.Turn;
import dev.mortise.internal.unloading.Unloader;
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
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Brings the active plug-ins into line with the folder. All differences go as one change if the
 * containers take it; otherwise one by one, so that a refused jar holds up no other (rule 22).
 */
final class Deployer {
  /** Leaving out each in turn is quadratic, so it is tried only among a few. */
  private static final int MOST_TO_COMBINE = 8;

  final Set<String> disabled;

  private final Settings settings;
  private final FolderContents contents;
  private final Changing<PartList> parts;
  final ActivePlugins active;
  private final Map<String, Refusal> refusals = new HashMap<>();

  private final Consumer<Turn> whenLost;
  private Map<String, PluginFile> wanted = Map.of();

  /** Creates a deployer that has {@code whenLost} run once it has recorded the loss of a turn. */
  Deployer(
      Settings settings,
      FolderContents contents,
      Changing<PartList> parts,
      Unloader unloader,
      Consumer<Turn> whenLost) {
    this.whenLost = whenLost;
    this.contents = contents;
    this.settings = settings;
    this.parts = parts;
    this.active = new ActivePlugins(settings, contents, parts, unloader);
    this.disabled = new HashSet<>(settings.disabled());
  }

  boolean hasRefusals() {
    return !refusals.isEmpty();
  }

  void deploy(boolean retryPinned, Turn turn) {
    Set<String> tried = new HashSet<>();
    boolean progress = true;
    while (progress) {
      chooseWanted();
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
      progress = !due.isEmpty() && deploy(due, differing, turn);
    }
  }

  private void chooseWanted() {
    wanted = contents.best();
    for (ActivePlugin running : active.byId().values()) {
      PluginFile file = running.file;
      PluginFile best = wanted.get(file.id());
      // An upgrade that deletes the old file before the new one is whole must not leave a gap, and
      // a second copy of the running file is no reason to restart.
      if (best == null
          ? contents.promisesSuccessorOf(file)
          : best != file && file.failure == null && contents.holds(file) && best.isCopyOf(file)) {
        wanted.put(file.id(), file);
      }
    }
    wanted.keySet().removeAll(disabled);
  }

  private Set<String> differing() {
    Set<String> ids = new HashSet<>();
    int stillWanted = 0;
    for (PluginFile file : wanted.values()) {
      ActivePlugin running = active.byId().get(file.id());
      stillWanted += running == null ? 0 : 1;
      if (running == null || running.file != file) {
        ids.add(file.id());
      }
    }
    if (stillWanted < active.byId().size()) {
      active.byId().keySet().stream().filter(id -> !wanted.containsKey(id)).forEach(ids::add);
    }
    return ids;
  }

  /** Returns whether anything has changed. */
  private boolean deploy(Set<String> due, Set<String> differing, Turn turn) {
    Set<String> suspects = new HashSet<>();
    try {
      return apply(due, turn);
    } catch (ChangeRefusedException refused) {
      stopIfOver(turn, refused);
      if (due.size() == 1) {
        refuse(due.iterator().next(), refused);
      }
      collectPluginIds(refused.problems(), suspects);
    }
    if (due.size() > 1 && !Collections.disjoint(due, suspects) && tryWithout(due, suspects, turn)) {
      return true;
    }
    boolean progress = false;
    for (String id : due.size() == 1 ? Set.<String>of() : due) {
      try {
        progress |= apply(Set.of(id), turn);
        refusals.remove(id);
      } catch (ChangeRefusedException refused) {
        stopIfOver(turn, refused);
        refuse(id, refused);
      }
    }
    // Some changes work only together, and one of those may have been refused earlier.
    progress = progress || (differing.size() > due.size() && tryWithout(differing, Set.of(), turn));
    for (String id :
        differing.size() > 2 && differing.size() <= MOST_TO_COMBINE
            ? differing
            : Set.<String>of()) {
      progress = progress || tryWithout(differing, Set.of(id), turn);
    }
    return progress;
  }

  private boolean tryWithout(Set<String> ids, Set<String> leftOut, Turn turn) {
    Set<String> rest = new HashSet<>(ids);
    rest.removeAll(leftOut);
    try {
      return apply(rest, turn);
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

  private void refuse(String id, ChangeRefusedException refused) {
    refusals.put(
        id, new Refusal(wanted.get(id), refused.problems(), parts.revision(), refusals.get(id)));
  }

  /** Stops a plug-in for good, or throws if a container refuses. */
  void disable(String id, Turn turn) {
    Map<String, PluginFile> without = new HashMap<>(wanted);
    without.remove(id);
    active.change(Set.of(id), without, disabled, turn, null);
    disabled.add(id);
  }

  private boolean apply(Set<String> ids, Turn turn) {
    turn.pause();
    return active.change(
        ids,
        wanted,
        disabled,
        turn,
        new Consumer<>() {
          @Override
          public void accept(ChangeRefusedException refused) {
            // Only the plug-in that hung, if it is one of these; the others get another try.
            Set<String> blamed = new HashSet<>();
            collectPluginIds(refused.problems(), blamed);
            blamed.retainAll(ids);
            for (String id : blamed.isEmpty() ? ids : blamed) {
              refuse(id, refused);
            }
            whenLost.accept(turn);
          }
        });
  }

  Status status() {
    return new Status(
        contents,
        active.byId(),
        wanted,
        disabled,
        refusals,
        wanted.size() == active.byId().size() && differing().isEmpty() ? Map.of() : waiting());
  }

  /** Returns why plug-ins wait, counting a refused one as what is active in its place. */
  private Map<String, Problem> waiting() {
    Map<String, PluginFile> files = new HashMap<>(wanted);
    for (String id : refusals.keySet()) {
      files.compute(
          id, (unused, file) -> active.byId().containsKey(id) ? active.byId().get(id).file : null);
    }
    return new Resolution(files, disabled, settings.hostVersion()).waiting;
  }

  void close(Turn turn) {
    active.close(turn);
    refusals.clear();
    wanted = Map.of();
  }
}
