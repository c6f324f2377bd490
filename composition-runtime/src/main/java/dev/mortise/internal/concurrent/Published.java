package dev.mortise.internal.concurrent;

import org.jspecify.annotations.Nullable;

/**
 * A value that changes together with others, in a {@link Publication}.
 *
 * @param <T> the type of the value
 */
public final class Published<T> {
  private record Staged<T>(T before, T after, long publication) {}

  private volatile T value;
  private volatile @Nullable Staged<T> staged;

  public Published(T initial) {
    value = initial;
  }

  public T get() {
    Staged<T> both = staged;
    if (both == null) {
      return value;
    }
    return Publication.count() >= both.publication ? both.after : both.before;
  }

  /** Changes this value alone. */
  public void set(T next) {
    synchronized (Publication.LOCK) {
      value = next;
    }
  }

  void stage(T next, long publication) {
    staged = new Staged<>(value, next, publication);
  }

  void unstage() {
    value = get();
    staged = null;
  }
}
