package dev.mortise.internal.query;

import dev.mortise.Contract;
import dev.mortise.Live;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A container between two changes: its bindings, its wrappers, and all that is worked out from
 * them. Its caches go with it, so they are never stale, and never keep a plug-in loaded.
 */
public final class State {
  public final Snapshot snapshot;
  public final Wrappers wrappers;
  public final boolean hasWeakValues;

  /** The queries of {@code get}, by class or contract. */
  final ConcurrentHashMap<Object, Query> singles = new ConcurrentHashMap<>();

  /** All other queries: by shape and contract, or by the import of a {@link Live}. */
  private final ConcurrentHashMap<Object, Query> others = new ConcurrentHashMap<>();

  public State(Snapshot snapshot, Wrappers wrappers, boolean hasWeakValues) {
    this.snapshot = snapshot;
    this.wrappers = wrappers;
    this.hasWeakValues = hasWeakValues;
  }

  Query query(Object classOrContract, Query.Shape shape) {
    ConcurrentHashMap<Object, Query> cache = shape == Query.Shape.ONE ? singles : others;
    Object key = shape == Query.Shape.ONE ? classOrContract : List.of(shape, classOrContract);
    Query query = cache.get(key);
    if (query != null) {
      return query;
    }
    ContractKey contract =
        classOrContract instanceof Class<?> type
            ? new ContractKey(TypeRef.of(type), "")
            : Contracts.keyOf((Contract<?>) classOrContract);
    return remember(cache, key, shape.need(contract));
  }

  Query query(PartImport need) {
    Query query = others.get(need);
    return query != null ? query : remember(others, need, need);
  }

  private Query remember(Map<Object, Query> cache, Object key, PartImport need) {
    Query query = new Query(snapshot, need);
    if (query.isWorthKeeping()) {
      cache.put(key, query);
      if (need.cardinality == Cardinality.MANY && need.site.equals(PartImport.QUERY)) {
        ((QueriedContainer) snapshot.container).noteQuery(need);
      }
    }
    return query;
  }
}
