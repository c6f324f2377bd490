package dev.mortise.internal.graph;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.PartRuntime;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.model.CallRule;
import dev.mortise.internal.model.PartExport;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One decorator, or one rule of an interceptor, as it applies to the parts of one container. */
public final class Wrapper {
  /** Numerically by order, which the export carries as its priority; then by plug-in and name. */
  static final Comparator<Wrapper> ORDER =
      Comparator.<Wrapper>comparingInt(wrapper -> wrapper.export.priority)
          .thenComparing(wrapper -> wrapper.binding.part, Binding::compare);

  public final Binding binding;

  /** Whether a selected call throws if this cannot take it. */
  public final boolean isGuard;

  /** Why it cannot run; only a required interceptor counts when it is rejected. */
  public final @Nullable Problem rejection;

  /** Null for a decorator. */
  final @Nullable CallRule rule;

  private final PartExport export;
  private @Nullable PartRuntime runtime;

  // The snapshot is let go once the graph has been read.
  private @Nullable Snapshot snapshot;
  private volatile @Nullable Set<PartRuntime> uses;

  Wrapper(Match match, Snapshot snapshot) {
    this.binding = match.binding;
    this.export = match.offer;
    this.snapshot = snapshot.holding(binding);
    rule = export.role == PartExport.Role.DECORATOR ? null : CallRule.of(export);
    isGuard = isRequired() || snapshot.container.isStrict() || binding.container.isStrict();
    rejection =
        binding.isRejected() && isRequired() ? new Explainer(snapshot).whyRejected(binding) : null;
  }

  /** Returns its part. That is settled only once a change is planned, so it is fetched late. */
  public PartRuntime runtime() {
    PartRuntime known = runtime;
    if (known == null) {
      known = binding.runtime();
      runtime = known;
    }
    return known;
  }

  public boolean isDecorator() {
    return rule == null;
  }

  boolean isRequired() {
    return rule != null && rule.required();
  }

  /** Returns whether some calls on an export might be taken, judging by its definition alone. */
  public boolean selects(PartExport other) {
    return other.role == PartExport.Role.EXPORT
        && (rule == null ? export.contract.accepts(other.contract) : rule.selects(other));
  }

  /** A rule for every call on everything is not meant for any export in particular. */
  public boolean isSelective() {
    return rule == null || !rule.selectsEverything();
  }

  /**
   * Returns whether a call passes this by, as it would otherwise come back to it. That goes by who
   * calls: the wrapper itself, or a part that it uses. A guard that is aimed at some calls lets
   * such a part by only while that works for it.
   *
   * @param caller the importer; null if that is not known to be one of {@link #uses}
   * @param entered whether the thread is in the wrapper's own code
   */
  public boolean exempts(@Nullable PartRuntime caller, PartRuntime target, boolean entered) {
    if (caller == null && !entered) {
      return false;
    }
    boolean aimed = rule != null && (isRequired() || (isGuard && isSelective()));
    if (caller != null && uses().contains(caller)) {
      return caller == runtime() || entered || !aimed;
    }
    // An import that is older than the wrapper cannot tell who calls, but must not recur.
    return entered && !aimed && uses().contains(target);
  }

  /** Returns whether the wrapper cannot start before a part has. */
  public boolean startsAfter(PartRuntime part) {
    List<Binding> needed = new ArrayList<>(List.of(binding));
    Set<Binding> seen = new HashSet<>(needed);
    for (int i = 0; i < needed.size(); i++) {
      Binding user = needed.get(i);
      for (int k = 0; k < user.part.needs.size(); k++) {
        for (Match wire : user.part.needs.get(k).isEager() ? user.wires(k) : Match.NONE) {
          if (seen.add(wire.binding)) {
            needed.add(wire.binding);
          }
        }
      }
    }
    return needed.stream().anyMatch(each -> each.runtime() == part);
  }

  /** Returns the wrapper's own part, and all that it may call. */
  public Set<PartRuntime> uses() {
    Set<PartRuntime> known = uses;
    return known != null ? known : readGraph();
  }

  private synchronized Set<PartRuntime> readGraph() {
    if (snapshot != null) {
      uses =
          new UseGraph.Builder()
              .add(binding, snapshot)
              .build()
              .reachedByCallsTo(List.of(runtime()));
      snapshot = null;
    }
    return Objects.requireNonNull(uses);
  }

  /** Returns whether another is this one, or another version of it. */
  boolean isVersionOf(Wrapper other) {
    return binding.part.name.equals(other.binding.part.name)
        && binding.part.pluginId.equals(other.binding.part.pluginId)
        && Objects.equals(rule, other.rule);
  }

  @Override
  public String toString() {
    return binding.part.shortName() + " (" + binding.part.origin + ")";
  }
}
