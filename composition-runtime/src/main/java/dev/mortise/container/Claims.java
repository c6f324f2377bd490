package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the instance that an import is to get, or claims the right to build it (rules 4, 13 and
 * 16).
 */
final class Claims {
  private Claims() {}

  /** Returns an instance that exists, or one that this thread must now build. */
  static Instance find(
      Activation activation, Binding binding, boolean fresh, Owner owner, @Nullable Scope scope) {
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
      return kept(activation, binding, owner, scope);
    }
    if (part.scope.isEmpty()) {
      return kept(activation, binding, cell.home.owner, null);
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
    return kept(activation, binding, open, open);
  }

  private static Instance kept(
      Activation activation, Binding binding, Owner owner, @Nullable Scope scope) {
    Cell cell = Cell.of(binding);
    Object gate = binding.cycle() == null ? null : CycleGates.enter(activation, binding, owner);
    try {
      if (gate != null && binding.part.kind != Part.Kind.CLASS) {
        startDeclarer(activation, binding, owner, scope);
      }
      Instance instance = claim(activation, cell, owner, scope);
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
  private static void startDeclarer(
      Activation activation, Binding member, Owner owner, @Nullable Scope scope) {
    PartImport first = member.part.needs.get(0);
    if (first.source == PartImport.Source.DECLARER
        && first.isEager()
        && !first.takesNew(member.wires(0)[0].binding.part)) {
      activation.instance(member.wires(0)[0].binding, false, owner, scope);
    }
  }

  /**
   * Returns the one instance: finished, unfinished within a cycle, or claimed for this thread to
   * build.
   */
  private static Instance claim(
      Activation activation, Cell cell, Owner owner, @Nullable Scope scope) {
    while (true) {
      Instance existing = owner instanceof Keeper keeper ? keeper.find(cell) : cell.shared;
      if (existing == null) {
        Instance mine = new Instance(cell, owner, scope, new Claim(activation, false));
        if (tryToList(mine)) {
          return mine;
        }
      } else if (existing.isReady() || mayUseUnfinished(activation, existing)) {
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
      Activation.discard(instance);
      throw Failure.left(cell);
    }
    return false;
  }

  /**
   * Waits for another thread's instance; returns true if it must be used as it is, within a cycle.
   */
  private static boolean mayUseUnfinished(Activation activation, Instance instance) {
    Claim claim = Objects.requireNonNull(instance.claim);
    if (claim.holder() == activation) {
      if (instance.value == null) {
        throw cycleFailure(instance.cell);
      }
      activation.meet(instance);
      return true;
    }
    if (!await(activation, claim, instance.cell)) {
      return false;
    }
    activation.borrow(claim);
    return true;
  }

  /** Returns true if the claim is lent, and false once it is released. */
  static boolean await(Activation activation, Claim claim, Cell cell) {
    Waits.Outcome outcome = Waits.await(activation, claim);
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
}
