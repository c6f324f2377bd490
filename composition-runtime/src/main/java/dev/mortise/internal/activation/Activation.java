package dev.mortise.internal.activation;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.CloseOrder;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedContainer;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one thread is building (rules 13 and 14).
 *
 * <p>An instance in a cycle is wired to one that is not finished. Its callbacks and its publication
 * wait until the outermost instance of the cycle is wired, and if that fails they all go. The
 * bookkeeping is Tarjan's: {@link #lowest} is the depth of the outermost unfinished instance that
 * the current one has met.
 */
public final class Activation {
  /** Deep enough for any real graph. */
  private static final int DEEPEST = 1_024;

  private static final int NONE = Integer.MAX_VALUE;

  /** Weak, so that a pooled thread does not keep Mortise's own classes loaded. */
  private static final ThreadLocal<@Nullable WeakReference<Activation>> CURRENT =
      new ThreadLocal<>();

  final Worker worker = Worker.current();

  private View view = View.PUBLISHED;

  private final List<Instance> pending = new ArrayList<>(0);
  private @Nullable List<Claim> borrowed;
  private int depth;
  private int lowest = NONE;
  private int entries;

  private Activation() {}

  /** Returns what this thread builds by. A constructor's own queries are part of its activation. */
  public static View currentView() {
    Activation activation = ofThisThread();
    return activation == null ? View.PUBLISHED : activation.view;
  }

  View view() {
    return view;
  }

  /** Builds by another view from now on; returns the one to put back. */
  public View swapView(View next) {
    View before = view;
    view = next;
    return before;
  }

  /** Joins what this thread is building, or starts afresh. The caller must {@link #exit}. */
  public static Activation enter() {
    Activation activation = ofThisThread();
    if (activation == null) {
      activation = new Activation();
      CURRENT.set(new WeakReference<>(activation));
    }
    activation.entries++;
    return activation;
  }

  private static @Nullable Activation ofThisThread() {
    WeakReference<Activation> known = CURRENT.get();
    return known == null ? null : known.get();
  }

  public void exit() {
    List<Claim> unfinished = borrowed;
    if (--entries == 0 && unfinished != null) {
      borrowed = null;
      // The caller must not see an object whose cycle another thread is still finishing.
      for (Claim claim : unfinished) {
        claim.await(null, Claim.Cost.NONE, Claim.FOREVER);
      }
    }
  }

  /** Builds the value of an import or a query, on behalf of code outside the container. */
  public static Object receive(
      ManagedContainer container,
      PartImport need,
      Match[] wires,
      Owner owner,
      @Nullable Scope scope) {
    Activation activation = enter();
    try {
      int mark = activation.pending.size();
      Object value = Delivery.value(activation, container, need, wires, owner, scope);
      activation.notifyFrom(mark);
      return value;
    } finally {
      activation.exit();
    }
  }

  /** Builds or finds one instance, on behalf of code outside the container. */
  public static Instance obtain(
      Binding binding, boolean fresh, Owner owner, @Nullable Scope scope) {
    Activation activation = enter();
    try {
      int mark = activation.pending.size();
      Instance instance = activation.instance(binding, fresh, owner, scope);
      activation.notifyFrom(mark);
      return instance;
    } finally {
      activation.exit();
    }
  }

  /**
   * Builds a decorator around an instance's object. It is listed, so that it goes when its plug-in
   * does; but only weakly if that instance is not retained.
   */
  public static Instance decorate(
      Binding decorator, Instance target, Object decorated, Owner owner) {
    Activation activation = enter();
    try {
      Instance instance = new Instance(ManagedPart.of(decorator), owner, target.scope, null);
      instance.decorated = decorated;
      instance.retained = target.mustBeKept();
      activation.build(activation.begin(instance, decorator, null));
      if (!instance.mustBeKept()) {
        instance.part.registerWeakly(instance);
      }
      return instance;
    } finally {
      activation.exit();
    }
  }

  /** Returns a new instance, or the shared or scoped one. It may be unfinished, within a cycle. */
  Instance instance(Binding binding, boolean fresh, Owner owner, @Nullable Scope scope) {
    if (depth == 0 && binding.container.snapshot().hasProviders() && !binding.prepared) {
      LentObjects.prepareImportsOf(binding);
    }
    Instance found = InstanceFinder.find(this, binding, fresh, owner, scope);
    return found.phase == Instance.Phase.CLAIMED ? build(begin(found, binding, null)) : found;
  }

  /** Notes that what is being built refers to an instance that this thread has not finished. */
  void meet(Instance unfinished) {
    lowest = Math.min(lowest, unfinished.depth);
  }

  /** Notes that it refers to one that another thread has not finished. */
  void borrow(Claim claim) {
    borrowed = borrowed == null ? new ArrayList<>() : borrowed;
    borrowed.add(claim);
  }

  private Assembly begin(Instance instance, Binding asked, @Nullable Assembly outer) {
    instance.phase = Instance.Phase.STARTED;
    instance.depth = depth + 1;
    Assembly assembly;
    try {
      if (depth == DEEPEST) {
        throw Failure.of(
            instance.part,
            ProblemCode.TOO_DEEP,
            "It lies more than "
                + DEEPEST
                + " imports deep. Shorten the chain, or break it with Lazy.");
      }
      // A kept instance reads its binding after it is listed, so that no change can miss it.
      Publication.awaitEnd();
      assembly =
          new Assembly(
              view, instance, instance.isNew() ? asked : view.bindingOf(instance.part), outer);
    } catch (Throwable thrown) {
      exitGate(instance);
      throw abandon(instance, pending.size(), thrown);
    }
    assembly.pendingBefore = pending.size();
    assembly.lowestBefore = lowest;
    lowest = NONE;
    depth++;
    return assembly;
  }

  private void end(Assembly assembly, boolean succeeded) {
    lowest =
        succeeded && lowest < depth
            ? Math.min(assembly.lowestBefore, lowest)
            : assembly.lowestBefore;
    depth--;
    exitGate(assembly.instance);
  }

  private static void exitGate(Instance instance) {
    Object gate = instance.gate;
    if (gate != null) {
      instance.gate = null;
      CycleGates.exit(gate);
    }
  }

  /** Builds an instance with all that it imports, without recursion. */
  private Instance build(Assembly first) {
    Assembly top = first;
    // What became of the instance that the top assembly asked for last.
    Instance built = null;
    Failure failed = null;
    Task task = new Task(worker, first.instance.part, "Starting it");
    try {
      task.begin();
      while (top != null) {
        try {
          task.moveTo(top.instance.part);
          view.building(top.instance);
          if (failed != null) {
            top.goWithout(failed);
          } else if (built != null) {
            top.accept(built);
          }
          failed = null;
          built = null;
          Binding wanted = top.nextPart();
          if (wanted != null) {
            try {
              Instance found =
                  InstanceFinder.find(
                      this, wanted, top.wantsNew(), top.asker(), top.instance.scope);
              if (found.phase == Instance.Phase.CLAIMED) {
                top = begin(found, wanted, top);
              } else {
                built = found;
              }
            } catch (Failure failure) {
              failed = failure;
            }
            continue;
          }
          finish(top.instance, top.pendingBefore);
          built = top.instance;
        } catch (Throwable thrown) {
          failed = abandon(top.instance, top.pendingBefore, thrown);
        }
        Assembly done = top;
        top = top.outer;
        end(done, failed == null);
      }
    } finally {
      task.end();
      // Any are left only if cleaning up ran out of stack or memory, and others may wait for them.
      for (; top != null; top = top.outer) {
        end(top, false);
        view.discard(top.instance, false);
      }
    }
    if (failed != null) {
      throw failed;
    }
    return first.instance;
  }

  private void finish(Instance instance, int mark) {
    instance.phase = Instance.Phase.WIRED;
    if (lowest >= depth) {
      notifyFrom(mark);
      notifyOne(instance);
    }
    // A callback may have met an unfinished instance further out.
    if (lowest < depth) {
      instance.depth = lowest;
      for (int i = mark; i < pending.size(); i++) {
        pending.get(i).depth = lowest;
      }
      pending.add(instance);
      return;
    }
    while (pending.size() > mark) {
      publish(pending.get(mark));
      pending.remove(mark);
    }
    publish(instance);
  }

  private void notifyFrom(int mark) {
    for (int i = mark; i < pending.size(); i++) {
      notifyOne(pending.get(i));
    }
  }

  private static void notifyOne(Instance instance) {
    if (instance.phase == Instance.Phase.WIRED) {
      instance.phase = Instance.Phase.STARTED;
      Objects.requireNonNull(instance.linkage).start(instance.object(), instance.part);
      instance.phase = Instance.Phase.NOTIFIED;
    }
  }

  private void publish(Instance instance) {
    ManagedPart part = instance.part;
    if (instance.hasAnythingToClose()) {
      instance.sequence = CloseOrder.nextSequence();
    }
    if (!instance.link()
        || (instance.mustBeKept() && (part.isShut() || (instance.isNew() && part.isStopped())))) {
      throw Failure.left(part);
    }
    if (part.failure != null) {
      part.failure = null;
    }
    instance.depth = NONE;
    if (!view.withholds(instance)) {
      instance.makeReady();
      Instance.Recomposer recomposer = instance.recomposer;
      if (recomposer != null && view == View.PUBLISHED) {
        recomposer.catchUp();
      }
    }
  }

  private Failure abandon(Instance instance, int mark, Throwable thrown) {
    ManagedPart part = instance.part;
    Failure failure =
        thrown instanceof Failure known ? known : Failure.thrown(part, "Building it", thrown);
    ProblemCode code = failure.problem().code();
    if (!failure.isFromRace()
        && code != ProblemCode.SCOPE_NOT_OPEN
        && code != ProblemCode.CHANGE_REFUSED
        && failure.problem().subject().equals(part.name())) {
      part.failure = failure.problem();
    }
    view.discard(instance, failure.isFromRace());
    while (pending.size() > mark) {
      view.discard(pending.remove(pending.size() - 1), failure.isFromRace());
    }
    return failure;
  }
}
