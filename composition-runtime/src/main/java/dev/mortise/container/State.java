package dev.mortise.container;

import dev.mortise.Contract;
import dev.mortise.Live;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;

/** A container between two changes. Its caches go with it, so they never keep a plug-in loaded. */
final class State {
  final Snapshot snapshot;
  final Sources sources;
  final boolean hasWeakValues;

  /** The queries of {@code get}, by class or contract. */
  final ConcurrentHashMap<Object, Query> singles = new ConcurrentHashMap<>();

  /** All other queries: by shape and contract, or by the need of a {@link Live}. */
  private final ConcurrentHashMap<Object, Query> others = new ConcurrentHashMap<>();

  State(Snapshot snapshot, Sources sources, boolean hasWeakValues) {
    this.snapshot = snapshot;
    this.sources = sources;
    this.hasWeakValues = hasWeakValues;
  }

  Query query(Object classOrContract, Query.Shape shape) {
    ConcurrentHashMap<Object, Query> cache = shape == Query.Shape.ONE ? singles : others;
    Object key = shape == Query.Shape.ONE ? classOrContract : List.of(shape, classOrContract);
    Query query = cache.get(key);
    if (query == null) {
      ContractKey contract =
          classOrContract instanceof Class<?> type
              ? new ContractKey(TypeRef.of(type), "")
              : Contracts.keyOf((Contract<?>) classOrContract);
      query = new Query(snapshot, shape.need(contract));
      // Names that match nothing may come from user input, without bound.
      if ((query.matches.length > 0 || contract.name.isEmpty()) && !contract.type.isLeaving()) {
        cache.put(key, query);
      }
    }
    return query;
  }

  Query query(PartImport need) {
    Query query = others.get(need);
    if (query == null) {
      query = new Query(snapshot, need);
      if (!need.contract.type.isLeaving()
          && (query.matches.length > 0 || need.contract.name.isEmpty())) {
        others.put(need, query);
      }
    }
    return query;
  }
}
