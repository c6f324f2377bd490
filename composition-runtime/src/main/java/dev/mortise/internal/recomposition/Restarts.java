package dev.mortise.internal.recomposition;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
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
import java.util.function.Predicate;

/**
 * Decides, for each part that a change binds again, whether it stays, restarts, or forbids the
 * change (rule 22).
 */
final class Restarts {
  /** A part that is available before and after. */
  record Kept(Binding before, Binding after, ManagedPart part) {}

  /** The parts that go on as they run, each with its binding to come. */
  final Map<ManagedPart, Kept> kept = new LinkedHashMap<>();

  final Set<ManagedPart> leaving = new LinkedHashSet<>();

  /** Parts whose fixed imports change, each with one such import. */
  private final Map<ManagedPart, Integer> stale = new LinkedHashMap<>();

  /** The new bindings of the running parts that restart, each with the part as it runs now. */
  final Map<Binding, ManagedPart> restarted = new LinkedHashMap<>();

  /** For each part that may change only because it has no other instances: those that it has. */
  private final Map<ManagedPart, List<Instance>> expected = new LinkedHashMap<>();

  private final Map<ManagedPart, Problem> rejected = new LinkedHashMap<>();

  private final ArrivingGuards guards;

  Restarts(ArrivingGuards guards) {
    this.guards = guards;
  }

  /**
   * Plans for one container, after its parent.
   *
   * @param running false if the container is closing, and so sees to its parts itself
   */
  void plan(Rebinding rebinding, boolean running) {
    Explainer explainer = new Explainer(rebinding.after);
    List<Kept> candidates = new ArrayList<>();
    for (Rebinding.Step step : rebinding.steps) {
      Binding before = step.before();
      Binding after = step.after();
      if (before == null || before.isRejected()) {
        continue;
      }
      ManagedPart part = ManagedPart.of(before);
      if (after != null && !after.isRejected()) {
        after.continueFrom(before);
        candidates.add(new Kept(before, after, part));
        continue;
      }
      if (!running) {
        continue;
      }
      leaving.add(part);
      if (after != null && !after.part.isFromPlugin()) {
        List<Instance> instances = part.instances();
        expected.put(part, instances);
        if (!instances.isEmpty()) {
          rejected.put(part, explainer.whyRejected(after));
        }
      }
    }
    // The steps come bottom up, so a second round finds more only within a cycle.
    boolean found = running;
    while (found) {
      found = false;
      for (Kept candidate : candidates) {
        found |= !stale.containsKey(candidate.part) && markIfStale(candidate);
      }
    }
    for (Kept candidate : candidates) {
      if (!leaving.contains(candidate.part)) {
        kept.put(candidate.part, candidate);
      }
    }
  }

  private boolean markIfStale(Kept candidate) {
    List<PartImport> needs = candidate.after.part.needs;
    for (int i = 0; i < needs.size(); i++) {
      if (!needs.get(i).recompose
          && changes(needs.get(i), candidate.before.wires(i), candidate.after.wires(i))) {
        stale.put(candidate.part, i);
        List<Instance> instances = candidate.part.instances();
        if (!instances.isEmpty() && candidate.after.part.isFromPlugin()) {
          candidate.after.continueFrom(null);
          leaving.add(candidate.part);
          restarted.put(candidate.after, candidate.part);
        } else {
          expected.put(candidate.part, instances);
        }
        return true;
      }
    }
    return false;
  }

  private boolean changes(PartImport need, Match[] before, Match[] after) {
    boolean changes = before.length != after.length;
    for (int i = 0; !changes && i < before.length; i++) {
      ManagedPart part = ManagedPart.of(before[i].binding);
      changes =
          part != ManagedPart.of(after[i].binding)
              || (need.source == PartImport.Source.EXPORTS && before[i].offer != after[i].offer)
              || outdates(need, before[i]);
    }
    return changes;
  }

  /**
   * Returns whether what an importer keeps of an export will not do any more, though that stays: a
   * new instance of a part whose own imports change, or the bare object of a newly guarded one.
   */
  boolean outdates(PartImport need, Match wire) {
    return guards.outdate(need, wire)
        || (need.takesNew(wire.binding.part)
            && need.keepsItsValue()
            && stale.containsKey(ManagedPart.of(wire.binding)));
  }

  /** Returns whether the parts that were taken for idle still are, but for the change's own use. */
  boolean hasNoNewInstances(Predicate<Instance> ofChange) {
    for (Map.Entry<ManagedPart, List<Instance>> each : expected.entrySet()) {
      for (Instance instance : each.getKey().instances()) {
        if (!each.getValue().contains(instance) && !ofChange.test(instance) && stays(instance)) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Returns a problem for each running host part that the change would pull something from under.
   */
  List<Problem> pins() {
    List<Problem> pins = new ArrayList<>();
    expected.forEach(
        (part, instances) -> {
          if (instances.stream().anyMatch(this::stays)) {
            pins.add(
                rejected.containsKey(part)
                    ? wouldBeRejected(part, rejected.get(part))
                    : wouldChange(part));
          }
        });
    return pins;
  }

  /** An instance goes with a part that is leaving, or a container that is closing. */
  private boolean stays(Instance instance) {
    for (Owner owner = instance.parent; owner != null; owner = owner.parent) {
      if ((owner instanceof Instance importer && leaving.contains(importer.part))
          || (owner instanceof ComposedContainer container && !container.isRunning())) {
        return false;
      }
    }
    return true;
  }

  private static Problem wouldBeRejected(ManagedPart part, Problem why) {
    String site = why.importSite().orElse("an import");
    return Problem.builder(
            ProblemCode.PINNED_IMPORT,
            part.name(),
            "It is running, and "
                + site
                + " could no longer be satisfied. To do without it, import Live, or an Optional with recompose = true.")
        .origin(part.origin())
        .importSite(site)
        .cause(why)
        .build();
  }

  private Problem wouldChange(ManagedPart part) {
    Kept candidate = Objects.requireNonNull(kept.get(part));
    int index = Objects.requireNonNull(stale.get(part));
    PartImport need = candidate.after.part.needs.get(index);
    String before = names(candidate.before.wires(index));
    String after = names(candidate.after.wires(index));
    String change =
        before.equals(after)
            ? " holds "
                + before
                + (Arrays.stream(candidate.before.wires(index))
                        .anyMatch(wire -> guards.outdate(need, wire))
                    ? " unwrapped, and would pass by the interceptor that is to guard it"
                    : ", which would be built anew")
            : " would change from " + before + " to " + after;
    return Problem.builder(
            ProblemCode.PINNED_IMPORT,
            part.name(),
            "It is running, and "
                + need.site
                + change
                + ". To follow changes, import Live<"
                + need.contract.type.simpleName()
                + ">"
                + (need.prerequisite ? "." : ", or set recompose = true."))
        .origin(part.origin())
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
