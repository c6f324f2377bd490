package dev.mortise.internal.recomposition;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.View;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import org.jspecify.annotations.Nullable;

/**
 * Builds a part before its change is published (rule 23). A shared instance stays; any other is
 * built on trial, and closed again. Each method throws a {@link Failure} if the part does not
 * start.
 */
final class EarlyStart {
  private EarlyStart() {}

  /** Builds a part in the way in which its running predecessor is used. */
  static void inPlaceOf(Binding successor, ManagedPart old, View view) {
    Part part = successor.part;
    if (part.isOpenGeneric()) {
      return;
    }
    Owner trial = new Owner(old.container);
    try {
      PartImport wrapped = wrappedImport(part);
      if (wrapped != null) {
        tryDecorator(successor, wrapped, old, trial);
      } else if (successor.needsScope()) {
        tryInCopyOfScope(successor, old, trial);
      } else {
        start(successor, old.isSharedInUse(), view);
        if (part.kind == Part.Kind.PER_CALL) {
          Scope call = new Scope(part.needs.get(0).opensScope, trial, null);
          tryIn(call, successor.wires(0)[0].binding);
        }
      }
    } finally {
      view.discard(trial, false);
    }
  }

  /** Builds a part's shared instance; or, if only new ones are in use, one on trial. */
  static void start(Binding binding, boolean shared, View view) {
    Part part = binding.part;
    if (binding.needsScope()
        || part.isOpenGeneric()
        || part.kind == Part.Kind.BORROWED
        || (part.offers.isEmpty() && part.creator == null && part.maker == null)
        || wrappedImport(part) != null) {
      return;
    }
    Owner trial = new Owner(ManagedPart.of(binding).container);
    try {
      Activation.obtain(
          binding,
          part.policy == CreationPolicy.NON_SHARED
              || (!shared && part.policy == CreationPolicy.ANY),
          trial,
          null);
    } finally {
      view.discard(trial, false);
    }
  }

  private static @Nullable PartImport wrappedImport(Part part) {
    for (PartImport need : part.needs) {
      if (need.source == PartImport.Source.DECORATED) {
        return need;
      }
    }
    return null;
  }

  private static void tryDecorator(
      Binding successor, PartImport wrapped, ManagedPart old, Owner trial) {
    if (successor.needsScope()) {
      return;
    }
    for (Instance predecessor : old.instances()) {
      Object decorated = predecessor.decorated;
      // The contract is another class if the plug-in that defines it is being replaced too.
      if (decorated != null && wrapped.contract.type.load().isInstance(decorated)) {
        Activation.decorate(successor, predecessor, decorated, trial);
        return;
      }
    }
  }

  /** A copy keeps the trial's instances out of a scope that is in use. */
  private static void tryInCopyOfScope(Binding successor, ManagedPart old, Owner trial) {
    for (Instance predecessor : old.instances()) {
      if (predecessor.scope != null) {
        tryIn(predecessor.scope.emptyCopy(trial), successor);
        return;
      }
    }
  }

  private static void tryIn(Scope scope, Binding binding) {
    try {
      Activation.obtain(binding, binding.part.policy == CreationPolicy.NON_SHARED, scope, scope);
    } catch (Failure failure) {
      // It needs a scope or value that its users may well have, so the trial has shown nothing.
      if (failure.problem().code() != ProblemCode.SCOPE_NOT_OPEN) {
        throw failure;
      }
    }
  }
}
