package dev.mortise.container;

import dev.mortise.Handle;
import dev.mortise.internal.binding.Match;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Keeps some parts from being closed. */
final class Hold<T> implements Handle<List<T>> {
  private final List<Cell> held = new ArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable List<T> values;

  /** Returns false if one of the parts has left. */
  boolean take(Match[] matches) {
    for (Match match : matches) {
      Cell cell = Cell.of(match.binding);
      if (!cell.hold()) {
        return false;
      }
      held.add(cell);
    }
    return true;
  }

  boolean fill(@Nullable List<T> built) {
    values = built;
    return built != null;
  }

  @Override
  public List<T> get() {
    List<T> current = values;
    if (current == null) {
      throw new IllegalStateException("The handle is closed");
    }
    return current;
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      values = null;
      held.forEach(Cell::release);
    }
  }
}
