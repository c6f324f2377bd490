package dev.mortise.internal.binding;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part with the exports that each of its imports receives, or the reason why it is rejected. It
 * does not change once its snapshot is made; a part that a change affects gets a new binding, and
 * so does every part above it.
 */
public final class Binding {
  private static final Match[][] NO_WIRES = {};

  public final Part part;

  public final ContainerRuntime container;

  final Match[] offered;
  Match[][] wires = NO_WIRES;
  @Nullable Rejection rejection;
  List<Rejection> warnings = List.of();

  /** The scoped part that an instance cannot be built without, which may be this one. */
  @Nullable Binding scoped;

  @Nullable Object cycle;

  /** Whether the part is a provider's answer. */
  boolean provided;

  /** For an exporting member, the part of its class. */
  @Nullable Part declarer;

  /** While it is being bound: its number, and what each import matches in its own container. */
  int number = -1;

  Match[][] candidates = NO_WIRES;

  private volatile @Nullable PartRuntime runtime;
  private boolean standalone;

  /** Whether the lenders of all that it imports have prepared their objects. */
  public volatile boolean prepared;

  Binding(Part part, ContainerRuntime container) {
    this.part = part;
    this.container = container;
    offered = new Match[part.offers.size()];
    for (int i = 0; i < offered.length; i++) {
      offered[i] = new Match(this, part.offers.get(i), i);
    }
  }

  /** Returns the binding of a part that is in no snapshot, and has no imports to bind. */
  public static Binding standalone(Part part, ContainerRuntime container) {
    Binding binding = new Binding(part, container);
    binding.standalone = true;
    return binding;
  }

  public boolean isStandalone() {
    return standalone;
  }

  /** Returns the part at run time, making that on first use. */
  public PartRuntime runtime() {
    PartRuntime known = runtime;
    return known != null ? known : makeRuntime();
  }

  private synchronized PartRuntime makeRuntime() {
    PartRuntime known = runtime;
    if (known == null) {
      known = container.newRuntime(this);
      runtime = known;
    }
    return known;
  }

  /** Returns whether anything has asked for the part at run time. */
  public boolean hasRuntime() {
    return runtime != null;
  }

  /** Has the part go on as it runs under an earlier binding; or start afresh, if that is null. */
  public void continueFrom(@Nullable Binding earlier) {
    runtime = earlier == null ? null : earlier.runtime();
  }

  /** Returns one of the part's exports. */
  public Match export(int index) {
    return offered[index];
  }

  /** Returns whether the part is available and has an export that an import matches. */
  public boolean serves(PartImport need) {
    for (Match match : offered) {
      if (rejection == null
          && match.offer.role == PartExport.Role.EXPORT
          && Selector.matches(need, match)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the part can be built only inside some scope. */
  public boolean needsScope() {
    return scoped != null;
  }

  /** Returns whether it is, or keeps, an object that lives in a scope of another container. */
  public boolean needsLentScope() {
    return scoped != null && scoped.part.lender != null;
  }

  /** Returns whether a report says anything of the part, before it runs. */
  public boolean hasProblems() {
    return rejection != null || !warnings.isEmpty() || !part.warnings.isEmpty() || part.isIdle();
  }

  /** Returns whether an import of the part can come away with less than was meant, and no error. */
  public boolean canMissExports() {
    for (int i = 0; i < part.needs.size(); i++) {
      if (part.needs.get(i).canMissExports()) {
        return true;
      }
    }
    return false;
  }

  public boolean isRejected() {
    return rejection != null;
  }

  /** Returns the exports that an import receives. The caller must not change the array. */
  public Match[] wires(int importIndex) {
    return importIndex < wires.length ? wires[importIndex] : Match.NONE;
  }

  /**
   * Returns an object that the parts of one cycle of eager imports share, or null outside a cycle.
   */
  public @Nullable Object cycle() {
    return cycle;
  }

  /** Returns the part as a whole, as its own members import it. */
  public Match itself() {
    return new Match(
        this,
        new PartExport(new ContractKey(part.type, ""), 0, MetadataMap.EMPTY),
        Match.WHOLE_PART);
  }

  void warn(Rejection warning) {
    warnings = new ArrayList<>(warnings);
    warnings.add(warning);
  }

  void finish() {
    number = -1;
    candidates = NO_WIRES;
    if (rejection != null) {
      wires = NO_WIRES;
    }
  }

  /** Orders parts: the batch's first, then by plug-in id, name and age. */
  public static int compare(Part a, Part b) {
    if (a.batch != b.batch) {
      return a.batch ? -1 : 1;
    }
    int order = a.pluginId.compareTo(b.pluginId);
    order = order != 0 ? order : a.name.compareTo(b.name);
    order = order != 0 ? order : a.origin.line().orElse(0) - b.origin.line().orElse(0);
    return order != 0 ? order : Integer.compare(a.sequence, b.sequence);
  }
}
