package dev.mortise.internal.query;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.View;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import org.jspecify.annotations.Nullable;

/** A question to a container, with its matches in one snapshot and the shortcuts learnt for it. */
public final class Query {
  /** What a query returns. */
  public enum Shape {
    ONE(Cardinality.ONE, PartImport.Wrapper.NONE),
    OPTIONAL(Cardinality.OPTIONAL, PartImport.Wrapper.NONE),
    ALL(Cardinality.MANY, PartImport.Wrapper.NONE),
    EXPORTS(Cardinality.MANY, PartImport.Wrapper.LAZY);

    private final Cardinality cardinality;
    private final PartImport.Wrapper wrapper;

    Shape(Cardinality cardinality, PartImport.Wrapper wrapper) {
      this.cardinality = cardinality;
      this.wrapper = wrapper;
    }

    PartImport need(ContractKey contract) {
      PartImport.Draft need = new PartImport.Draft(PartImport.QUERY, contract);
      need.cardinality = cardinality;
      need.wrapper = wrapper;
      return need.build();
    }
  }

  /** Compiling costs milliseconds, and tens of them the first time, so it must be earned. */
  private static final int USES_BEFORE_COMPILING = 2_000;

  final PartImport need;
  final Match[] matches;

  private final Snapshot snapshot;
  private volatile @Nullable Object sharedValue;
  private volatile @Nullable CompiledGraph compiled;

  /**
   * The graph, set aside after a failure until the general path has cleared that from the report.
   */
  private volatile @Nullable CompiledGraph setAside;

  private volatile @Nullable Query single;

  /** For the query of a {@code Live.proxy()}, once its shared part has started. */
  volatile @Nullable Route route;

  private int uses;

  Query(Snapshot snapshot, PartImport need) {
    this.snapshot = snapshot;
    this.need = need;
    this.matches = snapshot.select(need);
  }

  boolean isWorthKeeping() {
    return isWorthKeeping(need, matches);
  }

  /** Names that match nothing may come from user input, without bound. */
  static boolean isWorthKeeping(PartImport need, Match[] matches) {
    return (matches.length > 0 || need.contract.name.isEmpty()) && !need.contract.type.hasLeft();
  }

  /** Returns the value if it can be had with no activation, else null. */
  @Nullable Object quickValue() {
    Object value = sharedValue;
    if (value != null) {
      return value;
    }
    CompiledGraph graph = compiled;
    try {
      return graph == null ? null : graph.build();
    } catch (Failure failure) {
      setAside = graph;
      compiled = null;
      throw failure.toException();
    }
  }

  /** Returns the value if it is that of a shared part which has started, else null. */
  @Nullable Object sharedValue() {
    return sharedValue;
  }

  /** Returns the query for the single best of this query's matches. */
  Query single() {
    Query query = single;
    if (query == null) {
      PartImport.Draft one = need.toDraft();
      one.cardinality = Cardinality.ONE;
      query = new Query(snapshot, one.build());
      single = query;
    }
    return query;
  }

  /**
   * Builds the answer from this query's matches, or from those that a scope's values make of them.
   *
   * @throws Failure if a part fails to start
   */
  Object answer(QueriedContainer container, Match[] found, Owner owner, @Nullable Scope scope) {
    if (need.cardinality == Cardinality.ONE && found.length != 1) {
      throw new Failure(whyUnmet(found), null);
    }
    Match[] wires =
        need.cardinality == Cardinality.OPTIONAL && found.length > 1 ? Match.NONE : found;
    Object value = Activation.receive(container, need, wires, owner, scope);
    // What one caller gets is kept only if every other would get the same.
    if (need.cardinality == Cardinality.ONE
        && found == matches
        && found[0].binding.part.scope.isEmpty()
        && !container.isClosing()
        && Activation.currentView() == View.PUBLISHED) {
      learn(value);
    }
    return value;
  }

  Problem whyUnmet(Match[] found) {
    return new Explainer(snapshot).whyUnmet(need.contract.toString(), need, found);
  }

  private void learn(Object value) {
    Binding binding = matches[0].binding;
    if (!need.takesNew(binding.part)) {
      Instance shared = ManagedPart.of(binding).started();
      if (shared != null && shared.wasHandedOutAs(value) && !shared.part.isSuspended()) {
        sharedValue = value;
      }
    } else if (uses < USES_BEFORE_COMPILING && ++uses == USES_BEFORE_COMPILING) {
      compiled = CompiledGraph.of(binding);
    } else if (setAside != null) {
      compiled = setAside;
    }
  }
}
