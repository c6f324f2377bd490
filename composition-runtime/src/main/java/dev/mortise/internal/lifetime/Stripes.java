package dev.mortise.internal.lifetime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A few cells, of which threads seldom use the same, so that they do not contend for one lock. A
 * cell ends in 128 unused bytes, which keep the next out of its cache lines.
 *
 * @param <T> the type of a cell
 */
final class Stripes<T> {
  static final int COUNT =
      Math.min(Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 4, 64);

  /** Likewise keeps the first cell away from what every thread reads. */
  private static final int UNUSED = 32;

  private final AtomicReferenceArray<@Nullable T> cells =
      new AtomicReferenceArray<>(COUNT + UNUSED);

  static int ofThisThread() {
    return (int) Thread.currentThread().getId() & (COUNT - 1);
  }

  @Nullable T own() {
    return cells.get(ofThisThread());
  }

  /** Returns this thread's cell, which is the given one unless another came first. */
  T offer(T cell) {
    T earlier = cells.compareAndExchange(ofThisThread(), null, cell);
    return earlier != null ? earlier : cell;
  }

  List<T> all() {
    List<T> all = new ArrayList<>();
    for (int i = 0; i < COUNT; i++) {
      T cell = cells.get(i);
      if (cell != null) {
        all.add(cell);
      }
    }
    return all;
  }
}
