package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Admits one thread at a time to a cycle of eager imports, so that none meets another inside it.
 */
final class CycleGates {
  private static final Map<Object, Claim> ENTERED = new ConcurrentHashMap<>();

  private CycleGates() {}

  /** Returns what to pass to {@link #exit}, or null if this thread is inside already. */
  static @Nullable Object enter(Activation activation, Binding binding, Owner owner) {
    Object gate = List.of(Objects.requireNonNull(binding.cycle()), owner);
    Claim mine = new Claim(activation, true);
    while (true) {
      Claim other = ENTERED.putIfAbsent(gate, mine);
      if (other == null) {
        return gate;
      }
      if (other.holder() == activation || Claims.await(activation, other, Cell.of(binding))) {
        return null;
      }
    }
  }

  static void exit(Object gate) {
    Objects.requireNonNull(ENTERED.remove(gate)).release();
  }
}
