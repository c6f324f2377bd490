package dev.mortise.internal.recomposition;

import dev.mortise.internal.activation.View;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.change.Proposal;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.Part;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Pairs the parts that a change adds with those whose place they take (rule 23). */
final class Successors {
  private Successors() {}

  /**
   * Returns each successor with its predecessor. A successor has the same name; or, if the class
   * was renamed, is new in the same plug-in and exports one of the same contracts.
   */
  static Map<Binding, Binding> of(Rebinding rebinding) {
    List<Binding> removed = new ArrayList<>();
    Set<String> removedNames = new HashSet<>();
    Map<String, List<Binding>> added = new LinkedHashMap<>();
    for (Rebinding.Step step : rebinding.steps) {
      Binding before = step.before();
      Binding after = step.after();
      if (before == null && after != null) {
        added.computeIfAbsent(after.part.name, name -> new ArrayList<>()).add(after);
      } else if (before != null && after == null) {
        removedNames.add(before.part.name);
        if (!before.isRejected()) {
          removed.add(before);
        }
      }
    }
    // Where several give way to one, a running one says most about how it will be used.
    removed.sort(Comparator.comparing(old -> ManagedPart.of(old).isInUse()));
    Map<Binding, Binding> successors = new LinkedHashMap<>();
    for (Binding old : added.isEmpty() ? List.<Binding>of() : removed) {
      List<Binding> found = added.get(old.part.name);
      if (found == null) {
        found =
            added.values().stream()
                .flatMap(List::stream)
                .filter(
                    other ->
                        !removedNames.contains(other.part.name) && takesOver(other.part, old.part))
                .toList();
      } else if (found.size() > 1
          && found.stream().anyMatch(other -> isSamePlugin(other.part, old.part))) {
        found = found.stream().filter(other -> isSamePlugin(other.part, old.part)).toList();
      }
      List<Binding> available = new ArrayList<>(found);
      available.removeIf(Binding::isRejected);
      for (Binding successor : available.isEmpty() ? found : available) {
        successors.put(successor, old);
      }
    }
    return successors;
  }

  static boolean isSamePlugin(Part first, Part second) {
    return first.pluginId.equals(second.pluginId);
  }

  private static boolean takesOver(Part added, Part old) {
    return isSamePlugin(added, old)
        && added.offers.stream()
            .anyMatch(
                offer ->
                    old.offers.stream()
                        .anyMatch(other -> other.contract.bucket.equals(offer.contract.bucket)));
  }

  /**
   * Returns what is wrong with the successors of a step that shows without running them.
   *
   * @param update whether it counts for predecessors that nobody has called, too
   */
  static List<Problem> flawsOf(Plan.Step step, boolean update) {
    List<Problem> flaws = new ArrayList<>();
    step.successors.forEach(
        (successor, old) -> {
          if (!ManagedPart.of(old).isInUse()
              && !(update && isSamePlugin(successor.part, old.part) && old.part.isFromPlugin())) {
            return;
          }
          if (successor.isRejected()) {
            flaws.add(new Explainer(step.after.snapshot).whyRejected(successor));
          } else if (successor.part.isFromPlugin() && successor.part.loader != old.part.loader) {
            Problem lacking = MissingMethods.of(successor.part, old.part);
            flaws.addAll(lacking == null ? List.of() : List.of(lacking));
          }
        });
    return flaws;
  }

  /**
   * Starts the successors whose predecessors are in use, and those that are in doubt.
   *
   * @throws Failure if one does not start
   */
  static void start(Plan.Step step, Plan plan, View view) {
    step.successors.forEach(
        (successor, predecessor) -> {
          ManagedPart old = ManagedPart.of(predecessor);
          if (successor.isRejected()) {
            // Its predecessor may have started since the plan was made.
            if (old.isInUse()) {
              throw new Failure(new Explainer(step.after.snapshot).whyRejected(successor), null);
            }
          } else if (old.isInUse()) {
            replace(successor, old, view);
          } else if (plan.proposal.isInDoubt(successor.part) && mayTry(successor, step)) {
            tryOut(successor, predecessor, plan.proposal, view);
          }
        });
    plan.restarts.restarted.forEach(
        (successor, old) -> {
          if (old.container == step.container) {
            replace(successor, old, view);
          }
        });
  }

  private static void replace(Binding successor, ManagedPart old, View view) {
    try {
      EarlyStart.inPlaceOf(successor, old, view);
    } catch (Failure failure) {
      // Without a cause, no code of the part has thrown.
      if (failure.problem().code() == ProblemCode.ACTIVATION_FAILED
          && failure.getCause() != null
          && successor.part.isFromPlugin()
          && old.isRunning()) {
        failure.addAdvice(
            "The version before it was still open. If both need one port, file or name, mark the part that holds it @Exclusive.");
      }
      throw failure;
    }
  }

  /** A container whose eager parts are deferred has providers that are not ready. */
  private static boolean mayTry(Binding successor, Plan.Step step) {
    return step.startsEagerParts
        || !step.container.defersEagerParts
        || new UseGraph.Builder()
                .add(successor, step.after.snapshot)
                .build()
                .reachedByCallsTo(List.of(successor.runtime()))
                .stream()
                .noneMatch(part -> ((ManagedPart) part).binding().part.kind == Part.Kind.BORROWED);
  }

  /** An update is no worse than before if its predecessor cannot start either. */
  private static void tryOut(Binding successor, Binding predecessor, Proposal proposal, View view) {
    try {
      EarlyStart.start(successor, successor.part.exclusive || successor.part.eager, view);
    } catch (Failure failure) {
      if (ManagedPart.of(predecessor).isStopped() || starts(predecessor, view)) {
        throw failure;
      }
      proposal.failedToStart(successor.part);
    }
  }

  private static boolean starts(Binding binding, View view) {
    try {
      EarlyStart.start(binding, binding.part.eager, view);
      return true;
    } catch (Failure failure) {
      return false;
    }
  }
}
