package dev.mortise.container;

import dev.mortise.Handle;
import org.jspecify.annotations.Nullable;

/** A handle that closes an owner. */
final class OwningHandle<T> implements Handle<T> {
  private final Owner owner;
  private volatile @Nullable T value;

  OwningHandle(T value, Owner owner) {
    this.value = value;
    this.owner = owner;
  }

  @Override
  public T get() {
    T held = value;
    if (held == null || owner.isClosed()) {
      throw new IllegalStateException("The handle is closed");
    }
    return held;
  }

  @Override
  public void close() {
    value = null;
    owner.close();
  }
}
