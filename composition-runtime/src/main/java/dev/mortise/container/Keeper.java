package dev.mortise.container;

import dev.mortise.Live;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An owner that keeps at most one instance of each part: a scope, or the members of a {@link Live}.
 */
class Keeper extends Owner {
  private final Map<Cell, Instance> instances = new ConcurrentHashMap<>(4);

  Keeper(Owner parent) {
    super(parent);
  }

  final @Nullable Instance find(Cell cell) {
    return instances.get(cell);
  }

  final boolean keep(Cell cell, Instance instance) {
    return instances.putIfAbsent(cell, instance) == null;
  }

  final void forget(Cell cell, Instance instance) {
    instances.remove(cell, instance);
  }
}
