package dev.mortise.internal.recomposition;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.change.Attempt;
import dev.mortise.internal.change.Proposal;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.lifetime.ManagedContainer;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.query.State;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a change does to a tree of containers: their next states, and the fate of each part. */
final class Plan {
  /** One container's step from its published state to its next. */
  static final class Step {
    final ComposedContainer container;
    final State before;
    final Sources sources;
    final Rebinding rebinding;
    final State after;

    /** Each part that takes the place of another, with that one. */
    final Map<Binding, Binding> successors;

    final boolean startsEagerParts;

    private Step(
        ComposedContainer container,
        State before,
        Sources sources,
        Rebinding rebinding,
        State after) {
      this.container = container;
      this.before = before;
      this.sources = sources;
      this.rebinding = rebinding;
      this.after = after;
      successors = Successors.of(rebinding);
      startsEagerParts = container.hasStartedEagerParts();
    }
  }

  /** Parents come before their children. */
  final Map<ManagedContainer, Step> steps = new LinkedHashMap<>();

  final ArrivingGuards guards = new ArrivingGuards();
  final Restarts restarts = new Restarts(guards);

  private final List<SourceListener> told;
  final Proposal proposal;

  Plan(List<SourceListener> told, Proposal proposal) {
    this.told = told;
    this.proposal = proposal;
  }

  /** Returns the containers that the change concerns and has no step for, parents first. */
  List<ComposedContainer> unplanned(ChangeView view) {
    Set<ComposedContainer> concerned = new LinkedHashSet<>();
    for (SourceListener listener : told) {
      if (listener.container.isRunning() && !hasToldAncestor(listener.container)) {
        addWithDescendants(listener.container, concerned);
      }
    }
    List<ComposedContainer> unplanned = new ArrayList<>(concerned);
    // A child that was made for this change is bound to its result already.
    unplanned.removeIf(container -> steps.containsKey(container) || view.hasMade(container));
    return unplanned;
  }

  private boolean hasToldAncestor(ComposedContainer container) {
    for (ComposedContainer above = container.parentContainer;
        above != null;
        above = above.parentContainer) {
      for (SourceListener listener : told) {
        if (listener.container == above) {
          return true;
        }
      }
    }
    return false;
  }

  private static void addWithDescendants(ComposedContainer top, Set<ComposedContainer> all) {
    all.add(top);
    for (ComposedContainer child : top.children) {
      addWithDescendants(child, all);
    }
  }

  /**
   * Adds the steps of some containers, and returns them.
   *
   * @throws ChangeRefusedException if one cannot take the change
   */
  List<Step> add(List<ComposedContainer> containers) {
    List<Step> added = new ArrayList<>();
    List<Problem> reasons = new ArrayList<>();
    for (ComposedContainer container : containers) {
      Step step = bind(container);
      if (step != null) {
        added.add(step);
        steps.put(container, step);
        restarts.plan(step.rebinding, container.isRunning());
        reasons.addAll(container.isRunning() ? unacceptableRejections(step) : List.of());
      }
    }
    reasons.addAll(restarts.pins());
    for (Step step : added) {
      if (!step.container.settings.holders().isEmpty()) {
        reasons.addAll(
            new LeavingParts(restarts.leaving).tellHolders(step.container, step.rebinding));
      }
    }
    for (Step step : reasons.isEmpty() ? added : List.<Step>of()) {
      reasons.addAll(
          step.container.isRunning() ? Successors.flawsOf(step, proposal.isUpdate()) : List.of());
    }
    if (!reasons.isEmpty()) {
      throw Attempt.refusal(reasons, null);
    }
    return added;
  }

  /** A container that is closing only follows its parent, for the {@code Live}s of its parts. */
  private @Nullable Step bind(ComposedContainer container) {
    State before;
    Sources sources;
    synchronized (Publication.LOCK) {
      before = container.publishedState();
      sources = container.sources();
      if (container.isGone()) {
        return null;
      }
    }
    List<SourceListener> own = new ArrayList<>(told);
    own.removeIf(listener -> listener.container != container || !container.isRunning());
    Sources.Update update = sources.reread(container.catalogs, own);
    Step parent = container.parentContainer == null ? null : steps.get(container.parentContainer);
    Rebinding.Extent extent =
        own.stream().anyMatch(SourceListener::isOfProvider)
            ? Rebinding.Extent.PROVIDERS
            : Rebinding.Extent.AFFECTED;
    Rebinding rebinding = rebind(before, parent, update, extent);
    Wrappers wrappers = Wrappers.of(rebinding.after);
    if (!wrappers.isEmpty()
        && guards.find(before, rebinding.after, wrappers)
        && extent == Rebinding.Extent.AFFECTED) {
      // The importers of the newly guarded exports can be anywhere.
      rebinding = rebind(before, parent, update, Rebinding.Extent.ALL);
      wrappers = Wrappers.of(rebinding.after);
    }
    boolean weak =
        update.sources.hasWeakValues
            || (parent != null
                ? parent.after.hasWeakValues
                : container.parentContainer != null
                    && container.parentContainer.publishedState().hasWeakValues);
    return new Step(
        container, before, update.sources, rebinding, new State(rebinding.after, wrappers, weak));
  }

  private Rebinding rebind(
      State before, @Nullable Step parent, Sources.Update update, Rebinding.Extent extent) {
    return new Rebinding(
        before.snapshot,
        parent == null ? null : parent.rebinding,
        update.removed,
        update.added,
        extent,
        proposal.leaving());
  }

  private static List<Problem> unacceptableRejections(Step step) {
    Explainer explainer = new Explainer(step.after.snapshot);
    List<Problem> problems = new ArrayList<>();
    for (Rebinding.Step part : step.rebinding.steps) {
      Binding after = part.after();
      if (after != null
          && after.isRejected()
          && !(after.part.identity instanceof GenericParts.Closing)
          && ((step.container.isStrict()
                  && (!step.container.defersEagerParts || step.container.hasStartedEagerParts()))
              || (part.before() == null && isBatchObject(after)))) {
        problems.add(explainer.whyRejected(after));
      }
    }
    return problems;
  }

  static boolean isBatchObject(Binding binding) {
    return binding.part.batch && binding.part.kind == Part.Kind.GIVEN;
  }

  /** Returns what the parts that leave use. */
  UseGraph graphOfLeaving() {
    UseGraph.Builder graph = new UseGraph.Builder();
    for (ManagedPart part : restarts.leaving) {
      graph.add(part.binding(), Objects.requireNonNull(steps.get(part.container)).before.snapshot);
    }
    return graph.build();
  }

  /** Returns the new bindings of a step whose parts are in no published state yet. */
  List<Binding> arriving(Step step) {
    List<Binding> arriving = new ArrayList<>();
    for (Rebinding.Step part : step.rebinding.steps) {
      Binding after = part.after();
      if (after != null
          && !(after.hasRuntime() && restarts.kept.containsKey(ManagedPart.of(after)))) {
        arriving.add(after);
      }
    }
    return arriving;
  }
}
