package dev.mortise.internal.lifetime;

import dev.mortise.Handle;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.invoke.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Keeps some parts from being closed. */
public final class HoldingHandle<T> implements Handle<List<T>> {
  private final List<ManagedPart> held = new ArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();

  private final Thread thread = Thread.currentThread();
  private volatile @Nullable List<T> values;

  public HoldingHandle() {}

  /**
   * Holds the parts of some exports.
   *
   * @param importer on whose behalf
   * @throws Failure if one has left, or is suspended
   */
  public void hold(Match[] matches, @Nullable ManagedPart importer) {
    for (Match match : matches) {
      ManagedPart part = ManagedPart.of(match.binding);
      held.add(part);
      if (!part.holds.enter() && !part.admitsLate(importer)) {
        throw Failure.left(part);
      }
      part.handles().add(this);
    }
  }

  boolean isOfThisThread() {
    return thread == Thread.currentThread();
  }

  public void fill(List<T> built) {
    values = built;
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
    if (!closed.compareAndSet(false, true)) {
      return;
    }
    boolean wasUsed = values != null;
    values = null;
    boolean anyLeft = false;
    for (ManagedPart part : held) {
      part.handles().remove(this);
      part.holds.exit();
      anyLeft |= part.holds.isRetired();
    }
    if (anyLeft && wasUsed) {
      Drain.awaitClosing(held, Closing.BRIEF_NANOS);
    }
  }
}
