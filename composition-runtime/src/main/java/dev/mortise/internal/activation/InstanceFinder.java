package dev.mortise.internal.activation;

import dev.mortise.Lazy;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.LiveMembers;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.OnePerPartOwner;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the instance that an import is to get, or claims the right to build it (rules 4, 13 and
 * 16).
 */
public final class InstanceFinder {
  private InstanceFinder() {}

  /** Returns an instance that exists, or one that this thread must now build. */
  static Instance find(
      Activation activation, Binding binding, boolean fresh, Owner owner, @Nullable Scope scope) {
    ManagedPart managed = ManagedPart.of(binding);
    Part part = binding.part;
    boolean usable = !managed.isStopped() || (!isStopped(owner) && managed.awaitResumption());
    Instance shared = fresh ? null : managed.started();
    if (shared != null) {
      return shared;
    }
    if (!usable || managed.isShut() || managed.container.isClosed()) {
      throw Failure.left(managed);
    }
    if (part.kind == Part.Kind.BORROWED
        || part.kind == Part.Kind.SCOPE_VALUE
        || (fresh && (!(owner instanceof LiveMembers) || binding.needsLentScope()))) {
      return new Instance(managed, owner, scope, null);
    }
    if (fresh) {
      return kept(activation, binding, owner, scope);
    }
    if (part.scope.isEmpty()) {
      return kept(activation, binding, managed.container, null);
    }
    Scope open = scope == null ? null : scope.nearest(part.scope);
    if (open == null) {
      throw Failure.of(
          managed,
          ProblemCode.SCOPE_NOT_OPEN,
          "It lives in the scope \""
              + part.scope
              + "\", which is not open here. Ask the result of openScope(\""
              + part.scope
              + "\").");
    }
    return kept(activation, binding, open, open);
  }

  /** A part that is being closed must not wait for the end of that. */
  private static boolean isStopped(Owner asker) {
    ManagedPart importer = asker.importer();
    return importer != null && importer.isStopped();
  }

  private static Instance kept(
      Activation activation, Binding binding, Owner owner, @Nullable Scope scope) {
    ManagedPart managed = ManagedPart.of(binding);
    Object gate = binding.cycle() == null ? null : CycleGates.enter(activation, binding, owner);
    try {
      if (gate != null && binding.part.kind != Part.Kind.CLASS) {
        startDeclarer(activation, binding, owner, scope);
      }
      Instance instance = claim(activation, managed, owner, scope);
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
      Activation activation, ManagedPart managed, Owner owner, @Nullable Scope scope) {
    while (true) {
      Instance found =
          owner instanceof OnePerPartOwner keeping
              ? keeping.findOrClaim(managed, scope, activation.worker)
              : managed.shared();
      if (found == null) {
        found = new Instance(managed, owner, scope, new Claim(activation.worker));
      }
      boolean usable =
          isJustClaimed(found, activation)
              ? tryToList(found)
              : found.isReady() || mayUseUnfinished(activation, found);
      if (usable) {
        return found;
      }
    }
  }

  private static boolean isJustClaimed(Instance instance, Activation activation) {
    return Objects.requireNonNull(instance.claim).isHeldBy(activation.worker)
        && instance.phase == Instance.Phase.CLAIMED;
  }

  private static boolean tryToList(Instance instance) {
    ManagedPart managed = instance.part;
    if (managed.register(instance, !(instance.parent instanceof OnePerPartOwner))) {
      return true;
    }
    if (managed.isShut() || managed.isStopped()) {
      instance.withdraw();
      if (managed.isShut() || !managed.awaitResumption()) {
        throw Failure.left(managed);
      }
    }
    return false;
  }

  /**
   * Waits for another thread's instance; returns true if it must be used as it is, within a cycle.
   */
  private static boolean mayUseUnfinished(Activation activation, Instance instance) {
    Claim claim = Objects.requireNonNull(instance.claim);
    if (claim.isHeldBy(activation.worker)) {
      if (instance.value == null) {
        throw cycleFailure(instance.part);
      }
      activation.meet(instance);
      return true;
    }
    if (!await(claim, instance.part)) {
      return false;
    }
    activation.borrow(claim);
    return true;
  }

  /**
   * Returns false once a claim is released, and true if it is lent.
   *
   * <p>Threads can meet in a cycle that runs through code: a callback that evaluates a {@link
   * Lazy}, or asks the container. All threads of such a circle are blocked, so one may safely do
   * what a single thread would: use the other's object before it is finished.
   */
  static boolean await(Claim claim, ManagedPart managed) {
    Claim.Outcome outcome = claim.await(managed, Claim.Cost.FAILED_PART, Claim.FOREVER);
    if (outcome == Claim.Outcome.IN_CIRCLE && claim.lendable) {
      return true;
    }
    check(outcome, managed);
    return false;
  }

  /** Takes the right to build a new instance that several threads may ask for at once. */
  public static void take(Claim claim, ManagedPart managed) {
    check(claim.take(managed, Claim.Cost.FAILED_PART, Claim.FOREVER), managed);
  }

  private static void check(Claim.Outcome outcome, ManagedPart managed) {
    if (outcome == Claim.Outcome.IN_CIRCLE) {
      throw cycleFailure(managed);
    }
    if (outcome == Claim.Outcome.BEHIND_OWN_LOCK) {
      throw Failure.of(
          managed,
          ProblemCode.ACTIVATION_FAILED,
          "Another thread is building it, and needs a lock that this thread holds, such as a DI container's for its singletons. This request gives way; the next one finds the part started.");
    }
    if (outcome != Claim.Outcome.DONE) {
      throw Failure.of(
          managed,
          ProblemCode.ACTIVATION_FAILED,
          "The thread was interrupted while another was building this part.");
    }
  }

  private static Failure cycleFailure(ManagedPart managed) {
    return Failure.of(
        managed,
        ProblemCode.ILLEGAL_CYCLE,
        "It is needed to run its own constructor. Keep the Lazy, Provider or container for later, rather than ask it in a constructor.");
  }
}
