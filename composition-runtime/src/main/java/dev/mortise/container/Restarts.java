package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Decides, for each part that a change binds again, whether it stays, restarts, or forbids the
 * change (rule 22).
 */
final class Restarts {
  /** A part that is available before and after. */
  record Kept(Binding before, Binding after, Cell cell) {}

  /** The parts that keep their cells, each with its binding to come. */
  final Map<Cell, Kept> kept = new LinkedHashMap<>();

  final Set<Cell> leaving = new LinkedHashSet<>();

  /** Parts whose fixed imports change, each with one such import. */
  final Map<Cell, Integer> stale = new LinkedHashMap<>();

  /** The new bindings of the running parts that restart, each with its old cell. */
  final Map<Binding, Cell> restarted = new LinkedHashMap<>();

  /** For each part that may change only because it has no other instances: those that it has. */
  final Map<Cell, List<Instance>> expected = new LinkedHashMap<>();

  private final Map<Cell, Problem> rejected = new LinkedHashMap<>();

  /** Plans for one container, after its parent. */
  void plan(Rebinding rebinding) {
    Explainer explainer = new Explainer(rebinding.after);
    List<Kept> candidates = new ArrayList<>();
    for (Rebinding.Step step : rebinding.steps) {
      Binding before = step.before();
      Binding after = step.after();
      if (before == null || before.isRejected()) {
        continue;
      }
      Cell cell = Cell.of(before);
      if (after != null && !after.isRejected()) {
        after.runtime = cell;
        candidates.add(new Kept(before, after, cell));
        continue;
      }
      leaving.add(cell);
      if (after != null && !after.part.isFromPlugin()) {
        List<Instance> instances = cell.instances();
        expected.put(cell, instances);
        if (!instances.isEmpty()) {
          rejected.put(cell, explainer.whyRejected(after));
        }
      }
    }
    // The steps come bottom up, so a second round finds more only within a cycle.
    boolean found = true;
    while (found) {
      found = false;
      for (Kept candidate : candidates) {
        found |= !stale.containsKey(candidate.cell) && markIfStale(candidate);
      }
    }
    for (Kept candidate : candidates) {
      if (!leaving.contains(candidate.cell)) {
        kept.put(candidate.cell, candidate);
      }
    }
  }

  private boolean markIfStale(Kept part) {
    List<PartImport> needs = part.after.part.needs;
    for (int i = 0; i < needs.size(); i++) {
      if (!needs.get(i).recompose
          && changes(needs.get(i), part.before.wires(i), part.after.wires(i))) {
        stale.put(part.cell, i);
        List<Instance> instances = part.cell.instances();
        if (!instances.isEmpty() && part.after.part.isFromPlugin()) {
          part.after.runtime = null;
          leaving.add(part.cell);
          restarted.put(part.after, part.cell);
        } else {
          expected.put(part.cell, instances);
        }
        return true;
      }
    }
    return false;
  }

  private boolean changes(PartImport need, Match[] before, Match[] after) {
    boolean changes = before.length != after.length;
    for (int i = 0; !changes && i < before.length; i++) {
      Cell cell = Cell.of(before[i].binding);
      changes =
          cell != Cell.of(after[i].binding)
              || (need.source == PartImport.Source.EXPORTS && before[i].offer != after[i].offer)
              || (stale.containsKey(cell) && holdsNewInstance(need, before[i]));
    }
    return changes;
  }

  /**
   * Returns whether an importer keeps an instance of its own, which the container may not know of.
   */
  static boolean holdsNewInstance(PartImport need, Match wire) {
    return need.takesNew(wire.binding.part)
        && (need.isEager() || need.wrapper == PartImport.Wrapper.LAZY);
  }

  /**
   * Returns a problem for each running host part that the change would pull something from under.
   */
  List<Problem> pins() {
    List<Problem> pins = new ArrayList<>();
    expected.forEach(
        (cell, instances) -> {
          if (instances.stream().anyMatch(this::stays)) {
            pins.add(
                rejected.containsKey(cell)
                    ? wouldBeRejected(cell, rejected.get(cell))
                    : wouldChange(cell));
          }
        });
    return pins;
  }

  /** An instance that belongs to a part that is leaving goes with it. */
  private boolean stays(Instance instance) {
    for (Owner owner = instance.parent; owner != null; owner = owner.parent) {
      if (owner instanceof Instance importer && leaving.contains(importer.cell)) {
        return false;
      }
    }
    return true;
  }

  private static Problem wouldBeRejected(Cell cell, Problem why) {
    String site = why.importSite().orElse("an import");
    return Problem.builder(
            ProblemCode.PINNED_IMPORT,
            cell.name,
            "It is running, and "
                + site
                + " could no longer be satisfied. To do without it, import Live, or an Optional with recompose = true.")
        .origin(cell.origin)
        .importSite(site)
        .cause(why)
        .build();
  }

  private Problem wouldChange(Cell cell) {
    Kept part = Objects.requireNonNull(kept.get(cell));
    int index = Objects.requireNonNull(stale.get(cell));
    PartImport need = part.after.part.needs.get(index);
    String before = names(part.before.wires(index));
    String after = names(part.after.wires(index));
    String change =
        before.equals(after)
            ? " holds " + before + ", which would be built anew"
            : " would change from " + before + " to " + after;
    return Problem.builder(
            ProblemCode.PINNED_IMPORT,
            cell.name,
            "It is running, and "
                + need.site
                + change
                + ". To follow changes, import Live<"
                + need.contract.type.simpleName()
                + ">"
                + (need.prerequisite ? "." : ", or set recompose = true."))
        .origin(cell.origin)
        .importSite(need.site)
        .build();
  }

  private static String names(Match[] wires) {
    List<String> names =
        Arrays.stream(wires)
            .limit(5)
            .map(wire -> wire.binding.part.shortName() + " (" + wire.binding.part.origin + ")")
            .toList();
    return wires.length == 0
        ? "nothing"
        : String.join(", ", names)
            + (wires.length > names.size()
                ? " and " + (wires.length - names.size()) + " more"
                : "");
  }
}
