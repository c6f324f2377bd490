package dev.mortise.internal.recomposition;

import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.RecomposedImports;
import dev.mortise.internal.activation.View;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedContainer;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.query.State;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A change that is being prepared, as its own activation sees it, with all that was built by it.
 *
 * <p>That stays out of other threads' sight: new parts cannot be reached yet, and an instance of an
 * existing part keeps its claim until publication. A part may make a child container, which sees
 * its parent as it is about to be; so it stands and falls with the change, as does all that is
 * built after it.
 */
final class ChangeView extends View {
  private final ContainerTree tree;
  private final Plan plan;

  /** The view of the constructor that makes this change, if one does. */
  private final View outer = Activation.currentView();

  // Guarded by this, as another thread may give the change up.
  private final Set<Instance> tentative = new LinkedHashSet<>();
  private final List<Owner> discarded = new ArrayList<>();
  private final List<ComposedContainer> children = new ArrayList<>();
  private final List<RecomposedImports.Update> updates = new ArrayList<>();
  private volatile boolean ended;

  /** What was built for a change that has ended. */
  record Built(
      List<Instance> tentative,
      List<Owner> discarded,
      List<ComposedContainer> children,
      List<RecomposedImports.Update> updates) {}

  ChangeView(ContainerTree tree, Plan plan) {
    this.tree = tree;
    this.plan = plan;
  }

  /** Returns the innermost change to a tree that this thread is building a part for. */
  static @Nullable ChangeView current(ContainerTree tree) {
    View view = Activation.currentView();
    while (view instanceof ChangeView change) {
      if (change.tree == tree && !change.isOver()) {
        return change;
      }
      view = change.outer;
    }
    return null;
  }

  State stateOf(ComposedContainer container) {
    Plan.Step step = plan.steps.get(container);
    if (step != null) {
      return step.after;
    }
    return outer instanceof ChangeView change
        ? change.stateOf(container)
        : container.publishedState();
  }

  /** Takes note of a child that a constructor makes; false if it is too late for that. */
  synchronized boolean admit(ComposedContainer child) {
    return !ended
        && (!(outer instanceof ChangeView change) || change.admit(child))
        && (child.tree != tree || children.add(child));
  }

  synchronized boolean hasMade(ManagedContainer container) {
    return children.contains(container);
  }

  @Override
  public Binding bindingOf(ManagedPart part) {
    Restarts.Kept kept = plan.restarts.kept.get(part);
    return kept != null ? kept.after() : outer.bindingOf(part);
  }

  @Override
  public @Nullable Wrappers comingWrappers(ManagedContainer container) {
    Plan.Step step = plan.steps.get(container);
    return step != null ? step.after.wrappers : outer.comingWrappers(container);
  }

  @Override
  public void building(Instance instance) {
    outer.building(instance);
    synchronized (this) {
      checkNotEnded(instance);
      if (plan.restarts.kept.containsKey(instance.part)) {
        tentative.add(instance);
      }
    }
  }

  @Override
  public boolean withholds(Instance instance) {
    ManagedContainer container = instance.part.container;
    synchronized (this) {
      checkNotEnded(instance);
      if (tentative.contains(instance)) {
        return true;
      }
      if (plan.steps.containsKey(container) && !children.isEmpty()) {
        if (instance.claim != null) {
          instance.claim.lendable = false;
        }
        return tentative.add(instance);
      }
    }
    return outer.withholds(instance);
  }

  private void checkNotEnded(Instance instance) {
    if (ended) {
      throw Failure.of(
          instance.part, ProblemCode.CHANGE_REFUSED, "The change that it was built for is over.");
    }
  }

  @Override
  public synchronized boolean isTentative(Instance instance) {
    return tentative.contains(instance) || outer.isTentative(instance);
  }

  synchronized boolean isAwaited() {
    return tentative.stream().anyMatch(each -> each.claim != null && each.claim.isWanted());
  }

  boolean isOver() {
    return ended || (outer instanceof ChangeView change && change.isOver());
  }

  /** A {@code close()} must not keep the turn, so it is put off until the change has ended. */
  @Override
  public void discard(Owner owner, boolean overtaken) {
    synchronized (this) {
      if (!ended) {
        owner.withdraw();
        tentative.remove(owner);
        discarded.add(owner);
        return;
      }
    }
    super.discard(owner, true);
  }

  void add(RecomposedImports.Update update) {
    synchronized (this) {
      if (!ended) {
        updates.add(update);
        return;
      }
    }
    update.built().forEach(owner -> discard(owner, true));
  }

  /** From now on, whatever the activation still builds is closed at once. */
  synchronized Built end() {
    ended = true;
    return new Built(new ArrayList<>(tentative), discarded, children, updates);
  }
}
