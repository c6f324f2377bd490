package dev.mortise.internal.recomposition;

import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.RecomposedImports;
import dev.mortise.internal.activation.View;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.change.Aftermath;
import dev.mortise.internal.change.Attempt;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * One attempt to change a tree of containers (rules 20 to 23): plan, build what must work, and then
 * publish or abort. Readers go on meanwhile. If one starts a part that was taken for idle, the plan
 * is no longer valid, and another attempt is made.
 */
final class Change implements Attempt {
  private final ContainerTree tree;
  private final Plan plan;
  private final ChangeView view;
  private final boolean nested;
  private final Map<ManagedPart, Wrappers> takenAlong = new HashMap<>();
  private final List<ExclusiveParts> suspended = new CopyOnWriteArrayList<>();
  private List<Plan.Step> toBuild = List.of();
  private volatile long startLimitNanos = Long.MAX_VALUE;

  static Attempt begin(ContainerTree tree, Plan plan, boolean nested) {
    return new Change(tree, plan, nested);
  }

  private Change(ContainerTree tree, Plan plan, boolean nested) {
    this.tree = tree;
    this.plan = plan;
    this.view = new ChangeView(tree, plan);
    this.nested = nested;
  }

  @Override
  public boolean plan() {
    Claim earlier = tree.suspension;
    if (earlier != null && suspended.isEmpty()) {
      earlier.await(tree, Claim.Cost.NONE, Claim.FOREVER);
    }
    toBuild = plan.add(plan.unplanned(view));
    for (Plan.Step step : toBuild) {
      if (!step.after.wrappers.isEmpty()) {
        plan.arriving(step)
            .forEach(part -> ManagedPart.of(part).setOwnWrappers(step.after.wrappers));
      }
    }
    for (ManagedPart part : plan.restarts.leaving) {
      takenAlong.computeIfAbsent(
          part, unused -> stepOf(part).before.wrappers.takenAlongBy(part.binding().part));
    }
    return !toBuild.isEmpty();
  }

  private Plan.Step stepOf(ManagedPart part) {
    return Objects.requireNonNull(plan.steps.get(part.container));
  }

  @Override
  public void stopExclusiveParts() {
    ExclusiveParts.awaitEarlierVersions(tree, plan, toBuild);
    ExclusiveParts parts = ExclusiveParts.suspend(tree, plan, toBuild);
    if (parts != null) {
      suspended.add(parts);
      parts.stop();
    }
  }

  @Override
  public void build() {
    Activation activation = Activation.enter();
    View before = activation.swapView(view);
    try {
      forEachStep(step -> Successors.start(step, plan, view));
      forEachStep(step -> EagerParts.startFor(step, plan.proposal, view));
      forEachStep(this::prepareRecomposition);
      // Last, as setting the imports of the user's own objects cannot be undone.
      forEachStep(this::startBatchObjects);
    } finally {
      activation.swapView(before);
      activation.exit();
    }
  }

  private void forEachStep(Consumer<Plan.Step> work) {
    for (Plan.Step step : toBuild) {
      startLimitNanos = step.container.settings.startLimit();
      try {
        if (step.container.isRunning()) {
          work.accept(step);
        }
      } catch (Failure failure) {
        // A container that closes meanwhile has no say in what the others get.
        if (step.container.isRunning() || isAbandoned()) {
          throw Attempt.refusal(List.of(failure.problem()), failure.getCause());
        }
      }
    }
  }

  private void prepareRecomposition(Plan.Step step) {
    for (Restarts.Kept kept : plan.restarts.kept.values()) {
      for (Instance instance :
          kept.part().container == step.container ? kept.part().instances() : List.<Instance>of()) {
        RecomposedImports imports = RecomposedImports.of(instance);
        try {
          if (imports != null && instance.isReady()) {
            view.add(imports.prepare(kept.after(), plan.restarts::outdates));
          }
        } catch (Failure failure) {
          if (!instance.isClosed()) {
            throw failure;
          }
        }
      }
    }
  }

  private void startBatchObjects(Plan.Step step) {
    for (Rebinding.Step part : step.rebinding.steps) {
      Binding after = part.after();
      if (part.before() == null && after != null && Plan.isBatchObject(after)) {
        EarlyStart.start(after, true, view);
      }
    }
  }

  @Override
  public void holdBackNewContainers() {
    if (!nested) {
      synchronized (Publication.LOCK) {
        tree.finishing = new Claim(Worker.current());
      }
    }
  }

  private void letNewContainersIn() {
    Claim finishing = tree.finishing;
    if (finishing != null && !nested) {
      tree.finishing = null;
      finishing.release();
    }
  }

  @Override
  public long startLimitNanos() {
    return startLimitNanos;
  }

  @Override
  public boolean keepsReadersWaiting() {
    return view.isAwaited() || suspended.stream().anyMatch(ExclusiveParts::isAwaited);
  }

  @Override
  public boolean isAbandoned() {
    return plan.steps.values().stream().noneMatch(step -> step.container.isRunning());
  }

  @Override
  public boolean isStillValid() {
    return plan.unplanned(view).stream().noneMatch(ComposedContainer::isRunning)
        && plan.guards.isStillValid()
        && plan.restarts.hasNoNewInstances(view::isTentative)
        && plan.steps.values().stream()
            .allMatch(
                step ->
                    (step.rebinding.canReplace()
                            && step.startsEagerParts == step.container.hasStartedEagerParts())
                        || !step.container.isRunning());
  }

  @Override
  public void stage(Publication publication) {
    for (Restarts.Kept kept : plan.restarts.kept.values()) {
      kept.part().rebindWith(publication, kept.after());
    }
    // Until the publication these are what the parts have anyway.
    takenAlong.forEach(ManagedPart::setOwnWrappers);
    for (Plan.Step step : plan.steps.values()) {
      step.rebinding.replace();
      step.container.stage(publication, step.after, step.sources);
    }
    tree.countChange();
  }

  @Override
  public Aftermath published() {
    letNewContainersIn();
    ChangeView.Built built = view.end();
    built.tentative().forEach(Instance::makeReady);
    plan.guards.published();
    suspended.forEach(ExclusiveParts::published);
    AfterPublication aftermath = new AfterPublication(tree, plan, plan.graphOfLeaving(), built);
    for (ManagedPart part : plan.restarts.kept.keySet()) {
      aftermath.recomposeLater(part.instances());
    }
    for (Plan.Step step : plan.steps.values()) {
      for (Binding arrived :
          step.after.wrappers.isEmpty() ? List.<Binding>of() : plan.arriving(step)) {
        ManagedPart.of(arrived).setOwnWrappers(null);
      }
      aftermath.listeners.addAll(step.container.afterChange(step.rebinding));
    }
    return aftermath;
  }

  @Override
  public Aftermath abort() {
    letNewContainersIn();
    ChangeView.Built built = view.end();
    Set<ManagedPart> unpublished = new LinkedHashSet<>();
    UseGraph.Builder graph = new UseGraph.Builder();
    for (Plan.Step step : plan.steps.values()) {
      List<Binding> bindings = plan.arriving(step);
      bindings.addAll(step.rebinding.demanded());
      for (Binding binding : bindings) {
        // Also those that nothing has asked for yet, as a constructor may still be running.
        unpublished.add(ManagedPart.of(binding));
        graph.add(binding, step.after.snapshot);
      }
    }
    for (Instance instance : built.tentative()) {
      Restarts.Kept kept = plan.restarts.kept.get(instance.part);
      if (kept != null) {
        graph.add(kept.after(), stepOf(instance.part).after.snapshot);
      }
    }
    return new AfterRefusal(tree, unpublished, graph.build(), built, suspended);
  }
}
