package dev.mortise.internal.recomposition;

import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.RecomposedImports;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.change.Attempt;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Closing;
import dev.mortise.internal.lifetime.ClosingStep;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Suspension;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes the exclusive parts that a change replaces out of service, with their users, before their
 * successors start. If the change is then refused, it puts them back.
 */
final class ExclusiveParts {
  private final ContainerTree tree;
  private final Plan plan;
  private final Set<ManagedPart> exclusive;
  private final Suspension suspension;

  private ExclusiveParts(
      ContainerTree tree, Plan plan, Set<ManagedPart> exclusive, Suspension suspension) {
    this.exclusive = exclusive;
    this.tree = tree;
    tree.suspension = suspension;
    this.plan = plan;
    this.suspension = suspension;
  }

  /** Waits for the parts that have left earlier, if one that arrives must not meet them. */
  static void awaitEarlierVersions(ContainerTree tree, Plan plan, List<Plan.Step> steps) {
    for (ManagedPart draining : tree.drainingParts()) {
      Binding old = draining.bindingIfOpen();
      if (old != null
          && steps.stream()
              .flatMap(step -> plan.arriving(step).stream())
              .anyMatch(added -> excludes(added.part, old.part))) {
        Suspension.awaitGone(draining);
      }
    }
  }

  /** Whatever comes with the same plug-in may want what the old part holds, under any name. */
  private static boolean excludes(Part added, Part old) {
    return Successors.isSamePlugin(added, old)
        && (added.name.equals(old.name)
            ? added.exclusive || old.exclusive
            : old.exclusive && old.isFromPlugin());
  }

  /**
   * Has new calls wait; returns null if some steps replace no exclusive part.
   *
   * @throws ChangeRefusedException if this thread is using one
   */
  static @Nullable ExclusiveParts suspend(ContainerTree tree, Plan plan, List<Plan.Step> steps) {
    Set<ManagedPart> exclusive = new HashSet<>();
    for (Plan.Step step : steps) {
      if (step.container.isRunning()) {
        addReplaced(plan, step, exclusive);
      }
    }
    if (exclusive.isEmpty()) {
      return null;
    }
    UseGraph graph = plan.graphOfLeaving();
    Set<ManagedPart> parts = new LinkedHashSet<>(plan.restarts.leaving);
    parts.removeIf(
        part ->
            part.holds.isRetired()
                || Collections.disjoint(graph.reachedByCallsTo(List.of(part)), exclusive));
    for (ManagedPart part : parts) {
      if (part.isUsedByThisThread()) {
        throw Attempt.refusal(
            List.of(
                part.problem(
                    ProblemCode.PINNED_IMPORT,
                    "It must be closed before an exclusive part is replaced, but the thread that makes the change is calling or holding it.")),
            null);
      }
    }
    return new ExclusiveParts(tree, plan, exclusive, new Suspension(parts, graph));
  }

  private static void addReplaced(Plan plan, Plan.Step step, Set<ManagedPart> exclusive) {
    step.successors.forEach(
        (successor, old) -> {
          if (successor.part.exclusive || old.part.exclusive) {
            exclusive.add(ManagedPart.of(old));
          }
        });
    plan.restarts.restarted.forEach(
        (successor, old) -> {
          if (successor.part.exclusive) {
            exclusive.add(old);
          }
        });
    for (ManagedPart part : plan.restarts.leaving) {
      Part old = part.binding().part;
      if (old.exclusive
          && part.container == step.container
          && plan.arriving(step).stream()
              .anyMatch(added -> !added.isRejected() && excludes(added.part, old))) {
        exclusive.add(part);
      }
    }
  }

  /**
   * Drains and closes the parts.
   *
   * @throws ChangeRefusedException if an exclusive one stays open
   */
  void stop() {
    suspension.drain();
    forgetCachedObjects(false);
    for (ManagedPart part : suspension.closeInstances()) {
      if (exclusive.contains(part) && !part.container.isClosed()) {
        throw Attempt.refusal(
            List.of(
                part.problem(
                    ProblemCode.TAKING_LONG,
                    "It is exclusive, and its close() has not returned within the drain limit, so no other version can start.")),
            null);
      }
    }
  }

  /** A state remembers the objects that it has handed out, so each container gets a new one. */
  private void forgetCachedObjects(boolean resuming) {
    new Publication() {
      @Override
      protected boolean isStillValid() {
        return true;
      }

      @Override
      protected void stageAll() {
        plan.steps.values().forEach(step -> step.container.forgetCachedObjects());
        if (resuming) {
          suspension.resume();
        }
      }
    }.publish();
  }

  boolean isAwaited() {
    return suspension.isWanted();
  }

  void published() {
    suspension.parts().forEach(ManagedPart::shut);
    end();
  }

  private void end() {
    tree.suspension = null;
    suspension.end();
  }

  /**
   * Has the callers go on once the refused version is closed, by the steps of a {@link Closing}.
   */
  void resumeAfter(List<Owner> steps) {
    suspension.leaveToNewThread();
    // So that a close() which calls a suspended part is seen to wait for itself.
    steps.add(0, new ClosingStep(suspension::adopt));
    steps.add(
        new ClosingStep(
            () -> {
              forgetCachedObjects(true);
              end();
            }));
  }

  /** Starts again what was running, and gives it to the parts that follow it. */
  List<Runnable> restartSteps() {
    List<Runnable> steps = new ArrayList<>();
    steps.add(() -> suspension.await(null, Claim.Cost.NONE, Claim.FOREVER));
    suspension.parts().forEach(part -> steps.add(() -> restart(part)));
    for (ManagedPart kept : plan.restarts.kept.keySet()) {
      for (Instance instance : kept.instances()) {
        RecomposedImports imports = RecomposedImports.of(instance);
        if (imports != null && instance.isReady()) {
          steps.add(() -> imports.renew(suspension.parts()));
        }
      }
    }
    return steps;
  }

  private static void restart(ManagedPart part) {
    Problem earlier = part.failure;
    try {
      if (part.takeRestart()) {
        Activation.obtain(part.binding(), false, part.container, null);
      }
    } catch (Failure failure) {
      EagerParts.report(part, failure, earlier);
    }
  }
}
