package dev.mortise.internal.lifetime;

import dev.mortise.Live;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An owner that keeps at most one instance of each part: a scope, or the members of a {@link Live}.
 */
public class OnePerPartOwner extends Owner {
  private final IdentityHashMap<ManagedPart, Instance> instances = new IdentityHashMap<>(4);

  OnePerPartOwner(Owner parent) {
    super(parent);
  }

  public final synchronized @Nullable Instance find(ManagedPart part) {
    return instances.get(part);
  }

  public final synchronized boolean keep(ManagedPart part, Instance instance) {
    return instances.putIfAbsent(part, instance) == null;
  }

  final synchronized void forget(ManagedPart part, Instance instance) {
    if (instances.get(part) == instance) {
      instances.remove(part);
    }
  }
}
