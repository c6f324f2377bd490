package dev.mortise.internal.change;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Listeners that may come and go while they are called.
 *
 * @param <L> the type of listener
 */
public final class Listeners<L> {
  private volatile List<Entry> entries = List.of();

  /** Adds a listener until the result is closed. */
  public synchronized Entry add(L listener) {
    Entry entry = new Entry(Objects.requireNonNull(listener, "listener"));
    List<Entry> more = new ArrayList<>(entries);
    more.add(entry);
    entries = more;
    return entry;
  }

  private synchronized void remove(Entry entry) {
    List<Entry> fewer = new ArrayList<>(entries);
    fewer.remove(entry);
    entries = fewer;
  }

  public List<L> all() {
    List<L> all = new ArrayList<>();
    for (Entry entry : entries) {
      L listener = entry.listener;
      if (listener != null) {
        all.add(listener);
      }
    }
    return all;
  }

  /** One listener's place in the list. */
  public final class Entry implements AutoCloseable {
    private volatile @Nullable L listener;

    private Entry(L listener) {
      this.listener = listener;
    }

    @Override
    public void close() {
      listener = null;
      remove(this);
    }
  }
}
