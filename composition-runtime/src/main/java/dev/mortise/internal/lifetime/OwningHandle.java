package dev.mortise.internal.lifetime;

import dev.mortise.Handle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A handle that closes an owner. */
public final class OwningHandle<T> implements Handle<T> {
  private final Owner owner;
  private volatile @Nullable T value;

  public OwningHandle(T value, Owner owner) {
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

  /**
   * Closes it on a thread of Mortise's, for a caller whose own thread a part may be waiting for.
   */
  public void closeInBackground() {
    value = null;
    Closing.start(List.of(owner));
  }
}
