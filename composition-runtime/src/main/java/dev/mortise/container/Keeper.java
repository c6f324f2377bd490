package dev.mortise.container;

import dev.mortise.Live;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An owner that keeps at most one instance of each part: a scope, or the members of a {@link Live}.
 */
class Keeper extends Owner {
  private final IdentityHashMap<Cell, Instance> instances = new IdentityHashMap<>(4);

  Keeper(Owner parent) {
    super(parent);
  }

  final synchronized @Nullable Instance find(Cell cell) {
    return instances.get(cell);
  }

  final synchronized boolean keep(Cell cell, Instance instance) {
    return instances.putIfAbsent(cell, instance) == null;
  }

  final synchronized void forget(Cell cell, Instance instance) {
    if (instances.get(cell) == instance) {
      instances.remove(cell);
    }
  }
}
