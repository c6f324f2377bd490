package dev.mortise.internal.activation;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Admits one thread at a time to a cycle of eager imports, so that none meets another in it. */
final class CycleGates {
  private static final Map<Object, Claim> ENTERED = new ConcurrentHashMap<>();

  private CycleGates() {}

  /** Returns what to pass to {@link #exit}, or null if this thread is inside already. */
  static @Nullable Object enter(Activation activation, Binding binding, Owner owner) {
    Object gate = List.of(Objects.requireNonNull(binding.cycle()), owner);
    Claim mine = new Claim(activation.worker);
    mine.lendable = true;
    while (true) {
      Claim other = ENTERED.putIfAbsent(gate, mine);
      if (other == null) {
        return gate;
      }
      if (other.isHeldBy(activation.worker)
          || InstanceFinder.await(other, ManagedPart.of(binding))) {
        return null;
      }
    }
  }

  static void exit(Object gate) {
    Objects.requireNonNull(ENTERED.remove(gate)).release();
  }
}
