package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.Need;
import dev.mortise.internal.model.Part;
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
  static Object receive(Home home, Need need, Match[] wires, Owner owner, @Nullable Scope scope) {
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
    Instance found = find(binding, fresh, owner, scope);
    return found.phase == Instance.Phase.CLAIMED ? build(begin(found, binding, null)) : found;
  }

  /** Returns an instance that exists, or one that this thread must now {@link #begin}. */
  private Instance find(Binding binding, boolean fresh, Owner owner, @Nullable Scope scope) {
    Cell cell = Cell.of(binding);
    Part part = binding.part;
    Instance shared = fresh ? null : cell.shared;
    if (shared != null && shared.isReady()) {
      return shared;
    }
    if (cell.isClosed() || cell.home.owner.isClosed()) {
      throw Failure.left(cell);
    }
    if (part.kind == Part.Kind.BORROWED
        || part.kind == Part.Kind.SCOPE_VALUE
        || (fresh && !(owner instanceof LiveMembers))) {
      return new Instance(cell, owner, scope, null);
    }
    if (fresh) {
      return kept(binding, owner, scope);
    }
    if (part.scope.isEmpty()) {
      return kept(binding, cell.home.owner, null);
    }
    Scope open = scope == null ? null : scope.nearest(part.scope);
    if (open == null) {
      throw Failure.of(
          cell,
          ProblemCode.SCOPE_NOT_OPEN,
          "It lives in the scope \""
              + part.scope
              + "\", which is not open here. Ask the result of openScope(\""
              + part.scope
              + "\").");
    }
    return kept(binding, open, open);
  }

  private Instance kept(Binding binding, Owner owner, @Nullable Scope scope) {
    Cell cell = Cell.of(binding);
    Object gate = binding.cycle() == null ? null : CycleGates.enter(this, binding, owner);
    try {
      if (gate != null && binding.part.kind != Part.Kind.CLASS) {
        startDeclarer(binding, owner, scope);
      }
      Instance instance = claim(cell, owner, scope);
      if (instance.phase == Instance.Phase.CLAIMED) {
        instance.gate = gate;
        gate = null;
      }
      return instance;
    } finally {
      if (gate != null) {
        CycleGates.exit(gate);
      }
    }
  }

  /** A member's value cannot exist half-made, so its cycle is entered by way of its class. */
  private void startDeclarer(Binding member, Owner owner, @Nullable Scope scope) {
    Need first = member.part.needs.get(0);
    if (first.source == Need.Source.DECLARER
        && first.isEager()
        && !first.takesNew(member.wires(0)[0].binding.part)) {
      instance(member.wires(0)[0].binding, false, owner, scope);
    }
  }

  /**
   * Returns the one instance: finished, unfinished within a cycle, or claimed for this thread to
   * build.
   */
  private Instance claim(Cell cell, Owner owner, @Nullable Scope scope) {
    while (true) {
      Instance existing = owner instanceof Keeper keeper ? keeper.find(cell) : cell.shared;
      if (existing == null) {
        Instance mine = new Instance(cell, owner, scope, new Claim(this, false));
        if (tryToList(mine)) {
          return mine;
        }
      } else if (existing.isReady() || mayUseUnfinished(existing)) {
        return existing;
      }
    }
  }

  private static boolean tryToList(Instance instance) {
    Cell cell = instance.cell;
    if (instance.parent instanceof Keeper keeper && !keeper.keep(cell, instance)) {
      return false;
    }
    if (cell.register(instance, !(instance.parent instanceof Keeper))) {
      return true;
    }
    if (cell.isClosed()) {
      discard(instance);
      throw Failure.left(cell);
    }
    return false;
  }

  /**
   * Waits for another thread's instance; returns true if it must be used as it is, within a cycle.
   */
  private boolean mayUseUnfinished(Instance instance) {
    Claim claim = Objects.requireNonNull(instance.claim);
    if (claim.holder() == this) {
      if (instance.value == null) {
        throw cycleFailure(instance.cell);
      }
      lowest = Math.min(lowest, instance.depth);
      return true;
    }
    if (!await(claim, instance.cell)) {
      return false;
    }
    borrowed = borrowed == null ? new ArrayList<>() : borrowed;
    borrowed.add(claim);
    return true;
  }

  /** Returns true if the claim is lent, and false once it is released. */
  boolean await(Claim claim, Cell cell) {
    Waits.Outcome outcome = Waits.await(this, claim);
    if (outcome == Waits.Outcome.DEADLOCKED) {
      throw cycleFailure(cell);
    }
    if (outcome == Waits.Outcome.INTERRUPTED) {
      throw Failure.of(
          cell,
          ProblemCode.ACTIVATION_FAILED,
          "The thread was interrupted while another was building this part.");
    }
    return outcome == Waits.Outcome.LENT;
  }

  private static Failure cycleFailure(Cell cell) {
    return Failure.of(
        cell,
        ProblemCode.ILLEGAL_CYCLE,
        "It is needed to run its own constructor. Keep the Lazy, Provider or container for later, rather than ask it in a constructor.");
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
              Instance found = find(wanted, top.wantsNew(), top.asker(), top.instance.scope);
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
