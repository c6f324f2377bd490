package dev.mortise.bridge.guice;

import com.google.inject.Provider;
import java.util.function.Supplier;

/** Marks a binding as the bridge's own, so that it is not exported back to Mortise. */
final class BridgedProvider<T> implements Provider<T> {
  private final Supplier<T> value;

  BridgedProvider(Supplier<T> value) {
    this.value = value;
  }

  @Override
  public T get() {
    return value.get();
  }

  @Override
  public String toString() {
    return "Mortise";
  }
}
