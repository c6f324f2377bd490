package dev.mortise.internal.binding;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.IsolatedLoader;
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

  /** What is bound again. */
  public enum Extent {
    /** The parts that the added and removed ones can affect. */
    AFFECTED,
    ALL,
    /** All parts, after asking the providers again. */
    PROVIDERS
  }

  public final Snapshot before;
  public final Snapshot after;

  /** Every part that was bound again, each after those that it imports; then those that left. */
  public final List<Step> steps = new ArrayList<>();

  final Set<String> changedBuckets = new HashSet<>();
  boolean affectsAll;

  final Set<IsolatedLoader> leaving;

  private final Tables basis;
  private @Nullable Tables merged;

  /**
   * Binds what a change can affect. The result equals that of binding everything from scratch.
   *
   * @param parent the parent container's step in the same change, if it has one
   * @param leaving the plug-ins that leave in the same change
   */
  public Rebinding(
      Snapshot before,
      @Nullable Rebinding parent,
      List<Part> removed,
      List<Part> added,
      Extent extent,
      Set<IsolatedLoader> leaving) {
    this.before = before;
    this.leaving = leaving;
    basis = before.basis(extent == Extent.PROVIDERS);
    after =
        new Snapshot(
            before.container,
            before.providers,
            parent == null ? before.parent : parent.after,
            basis);
    affectsAll = extent != Extent.AFFECTED || (parent != null && parent.affectsAll);
    if (parent != null) {
      changedBuckets.addAll(parent.changedBuckets);
    }
    Draft draft = new Draft(after, basis);
    List<Binding> unprovided = ProviderAnswers.refresh(draft, extent == Extent.PROVIDERS, leaving);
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

  /**
   * Returns whether the new snapshot can take the old one's place, although that may have grown
   * since. Providers' answers depend on nothing, and can be taken over; a closed generic cannot.
   * Must be called under the lock of publication, as must {@link #replace}.
   */
  public boolean canReplace() {
    Tables grown = before.tables;
    Draft draft = new Draft(after, after.tables);
    boolean fits =
        grown == basis
            || (grown.closings.size() == basis.closings.size()
                && ProviderAnswers.takeOver(basis, grown, draft, leaving));
    merged = fits ? draft.read() : null;
    return fits;
  }

  public void replace() {
    after.tables = merged != null ? merged : after.tables;
    before.replaced = true;
  }
}
