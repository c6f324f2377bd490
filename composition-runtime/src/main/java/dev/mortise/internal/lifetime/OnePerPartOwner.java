package dev.mortise.internal.lifetime;

import dev.mortise.Live;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Worker;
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

  /** Returns the instance of a part; if there is none, a new one that a worker has claimed. */
  public final synchronized Instance findOrClaim(
      ManagedPart part, @Nullable Scope scope, Worker worker) {
    Instance instance = instances.get(part);
    if (instance == null) {
      instance = new Instance(part, this, scope, new Claim(worker));
      instances.put(part, instance);
    }
    return instance;
  }

  final synchronized void forget(ManagedPart part, Instance instance) {
    if (instances.get(part) == instance) {
      instances.remove(part);
    }
  }
}
