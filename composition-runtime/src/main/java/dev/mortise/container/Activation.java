package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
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
final class Activation {
  /** Deep enough for any real graph. */
  private static final int DEEPEST = 1_024;

  private static final int NONE = Integer.MAX_VALUE;

  /** Set to null rather than removed, which is cheaper and holds nothing. */
  private static final ThreadLocal<@Nullable Activation> CURRENT = new ThreadLocal<>();

  /** Guarded by the monitor of {@link Waits}. */
  @Nullable Claim awaited;

  private final List<Instance> pending = new ArrayList<>(0);
  private @Nullable List<Claim> borrowed;
  private int depth;
  private int lowest = NONE;
  private int entries;

  private Activation() {}

  /** Returns what this thread is building, if anything. */
  static @Nullable Activation current() {
    return CURRENT.get();
  }

  /** Joins what this thread is building, or starts afresh. The caller must {@link #exit}. */
  static Activation enter() {
    Activation activation = CURRENT.get();
    if (activation == null) {
      activation = new Activation();
      CURRENT.set(activation);
    }
    activation.entries++;
    return activation;
  }

  @SuppressWarnings("ThreadLocalUsage")
  void exit() {
    if (--entries == 0) {
      CURRENT.set(null);
      // The caller must not see an object whose cycle another thread is still finishing.
      for (int i = 0; borrowed != null && i < borrowed.size(); i++) {
        Waits.await(this, borrowed.get(i));
      }
    }
  }

  /** Builds the value of an import or a query, on behalf of code outside the container. */
  static Object receive(Home home, PartImport need, Match[] wires, Owner owner, @Nullable Scope scope) {
    Activation activation = enter();
    try {
      int mark = activation.pending.size();
      Object value = Delivery.value(activation, home, need, wires, owner, scope);
      activation.notifyFrom(mark);
      return value;
    } finally {
      activation.exit();
    }
  }

  /** Builds or finds one instance, on behalf of code outside the container. */
  static Instance obtain(Binding binding, boolean fresh, Owner owner, @Nullable Scope scope) {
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
  static Instance decorate(Binding decorator, Instance target, Object decorated, Owner owner) {
    Activation activation = enter();
    try {
      Instance instance = new Instance(Cell.of(decorator), owner, target.scope, null);
      instance.decorated = decorated;
      instance.retained = target.mustBeKept();
      activation.build(activation.begin(instance, decorator, null));
      if (!instance.mustBeKept()) {
        instance.cell.registerWeakly(instance);
      }
      return instance;
    } finally {
      activation.exit();
    }
  }

  /** Returns a new instance, or the shared or scoped one. It may be unfinished, within a cycle. */
  Instance instance(Binding binding, boolean fresh, Owner owner, @Nullable Scope scope) {
    Instance found = Claims.find(this, binding, fresh, owner, scope);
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
            instance.cell,
            ProblemCode.TOO_DEEP,
            "It lies more than "
                + DEEPEST
                + " imports deep. Shorten the chain, or break it with Lazy.");
      }
      // A kept instance reads its binding after it is listed, so that no change can miss it.
      assembly = new Assembly(instance, instance.isNew() ? asked : instance.cell.binding(), outer);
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
    try {
      while (top != null) {
        try {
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
                  Claims.find(this, wanted, top.wantsNew(), top.asker(), top.instance.scope);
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
      // Any are left only if cleaning up ran out of stack or memory; others may wait for their
      // claims.
      for (; top != null; top = top.outer) {
        end(top, false);
        discard(top.instance);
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
      Objects.requireNonNull(instance.linkage).start(instance.object(), instance.cell);
      instance.phase = Instance.Phase.NOTIFIED;
    }
  }

  private static void publish(Instance instance) {
    Cell cell = instance.cell;
    if (instance.closesValue || instance.hasChildren()) {
      instance.sequence = CloseOrder.nextSequence();
    }
    if (!instance.link() || (instance.mustBeKept() && cell.isClosed())) {
      throw Failure.left(cell);
    }
    if (cell.failure != null) {
      cell.failure = null;
    }
    instance.depth = NONE;
    Change change = cell.home.family.planning;
    if (change == null || !change.withholds(instance)) {
      makeReady(instance);
    }
  }

  static void makeReady(Instance instance) {
    instance.setReady();
    if (instance.claim != null) {
      instance.claim.release();
    }
    Recomposition recomposition = instance.recomposition;
    if (recomposition != null) {
      recomposition.catchUp();
    }
  }

  private Failure abandon(Instance instance, int mark, Throwable thrown) {
    discard(instance);
    while (pending.size() > mark) {
      discard(pending.remove(pending.size() - 1));
    }
    Cell cell = instance.cell;
    Failure failure =
        thrown instanceof Failure known
            ? known
            : Failure.thrown(cell.name, cell.origin, "Building it", thrown);
    if (!failure.isFromRace()
        && failure.problem().code() != ProblemCode.SCOPE_NOT_OPEN
        && failure.problem().subject().equals(cell.name)) {
      cell.failure = failure.problem();
    }
    return failure;
  }

  static void discard(Instance instance) {
    try {
      instance.close();
    } finally {
      if (instance.claim != null) {
        instance.claim.release();
      }
    }
  }
}
