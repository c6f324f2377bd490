package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.change.Prepared;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One change to a family of containers (rules 20 to 23): bind, decide what restarts, build what
 * must work, publish, then recompose and retire.
 *
 * <p>Readers go on meanwhile. What is built for the change stays out of their sight: new parts
 * cannot be reached yet, and an instance of an existing part keeps its claim until publication.
 * Just before that, the parts that were taken for idle are frozen; if one has started, the change
 * is planned again.
 *
 * <p>A part that is built for the change may make a child container. That child sees its parent as
 * it is about to be, so it stands and falls with the change, and so does all that is built after
 * it.
 */
final class Change implements Prepared {
  private record Step(Home home, Sources sources, Rebinding rebinding) {}

  private final Family family;

  /** The change whose part makes this one, in a child container of its own. */
  private final @Nullable Change outer;

  private final Thread thread = Thread.currentThread();
  private final List<Step> steps = new ArrayList<>();
  private final Restarts restarts = new Restarts();
  private final List<Instance> withheld = new ArrayList<>();
  private final List<Recomposition.Update> updates = new ArrayList<>();
  private final List<Runnable> listeners = new ArrayList<>();
  private @Nullable Activation activation;
  private final List<Home> newChildren = new ArrayList<>();
  private boolean frozen;
  private volatile boolean outdated;

  Change(Family family, @Nullable Change outer) {
    this.family = family;
    this.outer = outer;
  }

  void prepare(List<Signal> signals) {
    for (Home home : topmost(signals)) {
      bind(home, null, signals);
    }
    List<Problem> reasons = new ArrayList<>();
    for (Step step : steps) {
      restarts.plan(step.rebinding);
      reasons.addAll(unacceptableRejections(step));
    }
    reasons.addAll(restarts.pins());
    if (!reasons.isEmpty()) {
      throw refusal(reasons, null);
    }
    activation = Activation.enter();
    family.planning = this;
    try {
      build();
    } catch (Failure failure) {
      abort();
      throw refusal(List.of(failure.problem()), failure.getCause());
    } catch (RuntimeException | Error e) {
      abort();
      throw e;
    }
  }

  /** Returns the signalled containers that have no signalled ancestor. */
  private static Set<Home> topmost(List<Signal> signals) {
    Set<Home> homes = new LinkedHashSet<>();
    signals.forEach(signal -> homes.add(signal.home));
    for (Signal signal : signals) {
      for (Home above = signal.home.parent; above != null; above = above.parent) {
        if (homes.contains(above)) {
          homes.remove(signal.home);
        }
      }
    }
    return homes;
  }

  private void bind(Home home, @Nullable Rebinding parent, List<Signal> signals) {
    List<Signal> own = signals.stream().filter(signal -> signal.home == home).toList();
    Sources.Update update = home.state.sources.reread(home, own);
    Rebinding rebinding =
        new Rebinding(
            home.state.snapshot,
            parent,
            update.removed,
            update.added,
            own.stream().anyMatch(Signal::isFromProvider));
    steps.add(new Step(home, update.sources, rebinding));
    if (home.interception == null
        && rebinding.mayAffectWrappers()
        && !rebinding.after.wrappers().isEmpty()) {
      home.interception = new Interception(home);
    }
    for (Home child : home.children) {
      bind(child, rebinding, signals);
    }
  }

  private static List<Problem> unacceptableRejections(Step step) {
    Explainer explainer = new Explainer(step.rebinding.after);
    List<Problem> problems = new ArrayList<>();
    for (Rebinding.Step part : step.rebinding.steps) {
      Binding after = part.after();
      if (after != null
          && after.isRejected()
          && !(after.part.identity instanceof GenericParts.Closing)
          && (step.home.strict || (part.before() == null && isBatchObject(after)))) {
        problems.add(explainer.whyRejected(after));
      }
    }
    return problems;
  }

  private static boolean isBatchObject(Binding binding) {
    return binding.part.batch && binding.part.kind == Part.Kind.GIVEN;
  }

  private void build() {
    for (Step step : steps) {
      Successors.of(step.rebinding)
          .forEach(
              (successor, old) -> {
                if (successor.isRejected()) {
                  throw new Failure(
                      new Explainer(step.rebinding.after).whyRejected(successor), null);
                }
                EarlyStart.inPlaceOf(successor, old);
              });
    }
    restarts.restarted.forEach(EarlyStart::inPlaceOf);
    for (Restarts.Kept part : restarts.kept.values()) {
      for (Instance instance : part.cell().instances()) {
        prepareRecomposition(instance, part.after());
      }
    }
    // Last, as setting the imports of the user's own objects cannot be undone.
    for (Step step : steps) {
      for (Rebinding.Step part : step.rebinding.steps) {
        Binding after = part.after();
        if (part.before() == null && after != null && isBatchObject(after)) {
          EarlyStart.start(after, true);
        }
      }
    }
  }

  private void prepareRecomposition(Instance instance, Binding after) {
    Recomposition recomposition = instance.recomposition;
    try {
      if (recomposition != null && instance.isReady() && !instance.provisional) {
        updates.add(recomposition.prepare(after, restarts.stale.keySet()));
      }
    } catch (Failure failure) {
      if (!instance.isClosed()) {
        throw failure;
      }
    }
  }

  private static ChangeRefusedException refusal(List<Problem> reasons, @Nullable Throwable cause) {
    return new ChangeRefusedException(
        "The change was refused, and nothing has changed.", reasons, cause);
  }

  /** Returns the binding that a part is about to get, if this thread is preparing the change. */
  @Nullable Binding comingBinding(Cell cell) {
    Restarts.Kept part = thread == Thread.currentThread() ? restarts.kept.get(cell) : null;
    return part != null ? part.after() : outer == null ? null : outer.comingBinding(cell);
  }

  /**
   * Returns the snapshot that a container is about to get, if this thread is preparing the change.
   */
  @Nullable Snapshot comingSnapshot(Home home) {
    if (thread != Thread.currentThread()) {
      return null;
    }
    for (Step step : steps) {
      if (step.home == home) {
        return step.rebinding.after;
      }
    }
    return outer == null ? null : outer.comingSnapshot(home);
  }

  /** Takes note of a child that is made meanwhile, and returns its parent as it is to see it. */
  Snapshot admit(Home child, Home parent) {
    boolean own = thread == Thread.currentThread();
    for (Change each = this; each != null; each = each.outer) {
      if (own) {
        each.newChildren.add(child);
      } else {
        each.outdated = true;
      }
    }
    Snapshot coming = comingSnapshot(parent);
    return coming != null ? coming : parent.state.snapshot;
  }

  boolean hasMade(Home home) {
    return newChildren.contains(home);
  }

  /** Takes over an instance of an existing part that was built by its binding to come. */
  boolean withholds(Instance instance) {
    if (thread != Thread.currentThread()) {
      return false;
    }
    Home home = instance.cell.home;
    if (outer != null && !outer.hasMade(home)) {
      return outer.withholds(instance);
    }
    return (instance.provisional || (!newChildren.isEmpty() && !hasMade(home)))
        && withheld.add(instance);
  }

  @Override
  public boolean freeze() {
    if (outdated) {
      return false;
    }
    frozen = true;
    for (Step step : steps) {
      if (!step.rebinding.freeze()) {
        return false;
      }
    }
    for (Map.Entry<Cell, List<Instance>> part : restarts.expected.entrySet()) {
      if (!part.getKey()
          .freeze(instance -> withheld.contains(instance) || part.getValue().contains(instance))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void abort() {
    thaw(false);
    updates.forEach(Recomposition.Update::discard);
    Set<Cell> unpublished = new LinkedHashSet<>();
    for (Step step : steps) {
      for (Rebinding.Step part : step.rebinding.steps) {
        Binding after = part.after();
        if (after != null
            && after.runtime instanceof Cell cell
            && !restarts.kept.containsKey(cell)) {
          unpublished.add(cell);
        }
      }
      for (Binding demanded : step.rebinding.demanded()) {
        if (demanded.runtime instanceof Cell cell) {
          unpublished.add(cell);
        }
      }
    }
    List<Instance> built = new ArrayList<>(withheld);
    unpublished.forEach(cell -> built.addAll(cell.instances()));
    built.removeIf(instance -> !instance.isComplete());
    CloseOrder.of(built, true).forEach(Owner::close);
    withheld.forEach(Activation::discard);
    newChildren.forEach(Home::close);
    Drain.close(unpublished);
    endPlanning();
  }

  @Override
  public void publish() {
    for (Restarts.Kept part : restarts.kept.values()) {
      part.cell().rebind(part.after());
    }
    for (Step step : steps) {
      step.home.publish(step.rebinding.after, step.sources, step.rebinding.mayAffectWrappers());
    }
    family.countChange();
    thaw(true);
  }

  @Override
  public void settle() {
    family.planning = outer;
    for (Instance instance : withheld) {
      instance.provisional = false;
      Activation.makeReady(instance);
    }
    endPlanning();
    updates.forEach(Recomposition.Update::apply);
    for (Cell cell : restarts.kept.keySet()) {
      for (Instance instance : cell.instances()) {
        Recomposition recomposition = instance.recomposition;
        if (recomposition != null && instance.isReady()) {
          recomposition.catchUp();
        }
      }
    }
    for (Step step : steps) {
      step.home.forgetLeavingTypes();
      listeners.addAll(step.home.watchers.due(step.rebinding));
    }
    if (!restarts.leaving.isEmpty()) {
      family.drain().retire(restarts.leaving);
    }
  }

  @Override
  public void announce() {
    listeners.forEach(Log::runListener);
  }

  private void thaw(boolean published) {
    if (frozen) {
      steps.forEach(step -> step.rebinding.thaw(published));
      restarts.expected.keySet().forEach(Cell::thaw);
    }
  }

  private void endPlanning() {
    family.planning = outer;
    if (activation != null) {
      activation.exit();
      activation = null;
    }
  }
}
