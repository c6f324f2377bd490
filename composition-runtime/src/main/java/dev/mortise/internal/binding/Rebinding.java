package dev.mortise.internal.binding;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Part;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The step from one snapshot to the next. */
public final class Rebinding {
  /**
   * What became of one part.
   *
   * @param before null if it is new
   * @param after null if it has left
   */
  public record Step(@Nullable Binding before, @Nullable Binding after) {}

  public final Snapshot after;

  /** Every part that was bound again, each after those that it imports; then those that left. */
  public final List<Step> steps = new ArrayList<>();

  final Set<String> changedBuckets = new HashSet<>();
  boolean affectsAll;

  private final Snapshot before;
  private final Tables basis;

  /**
   * Binds what a change can affect. The result equals that of binding everything from scratch.
   *
   * @param parent the parent container's step in the same change, if it has one
   */
  public Rebinding(
      Snapshot before,
      @Nullable Rebinding parent,
      List<Part> removed,
      List<Part> added,
      boolean providerChanged) {
    this.before = before;
    basis = before.tables;
    after =
        new Snapshot(
            before.home, before.providers, parent == null ? before.parent : parent.after, basis);
    affectsAll = providerChanged || (parent != null && parent.affectsAll);
    if (parent != null) {
      changedBuckets.addAll(parent.changedBuckets);
    }
    Draft draft = new Draft(after, basis);
    List<Binding> unprovided = ProviderAnswers.refresh(draft, providerChanged);
    new Binder(draft).apply(this, removed, added);
    for (Binding binding : unprovided) {
      steps.add(new Step(binding, null));
    }
    after.tables = draft.read();
  }

  /** Returns the providers' parts and closed generics that only the new snapshot has. */
  public List<Binding> demanded() {
    Tables grown = after.tables;
    List<Binding> demanded = new ArrayList<>();
    for (Binding binding : grown.provided.values()) {
      if (basis.provided.get(binding.part.identity) != binding) {
        demanded.add(binding);
      }
    }
    for (Part closed : grown.closings.values()) {
      if (basis.bindings.get(closed) == null) {
        demanded.add(Objects.requireNonNull(grown.bindings.get(closed)));
      }
    }
    return demanded;
  }

  /** Returns whether the exports of a contract may have changed. */
  public boolean mayAffect(ContractKey contract) {
    return affectsAll || changedBuckets.contains(contract.bucket);
  }

  /** Returns whether interceptors or decorators may have changed. */
  public boolean mayAffectWrappers() {
    return affectsAll || changedBuckets.contains(Tables.WRAPPERS);
  }

  /** Keeps the old snapshot from growing; returns false if it already has, which outdates this. */
  public boolean freeze() {
    return before.freeze(basis);
  }

  public void thaw(boolean published) {
    before.thaw(published ? after : null);
  }
}
