package dev.mortise.internal.binding;

import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bindings of one container at one moment. What it answers never changes. It does grow: closed
 * generics and providers' parts are added when they are first asked for, which alters no binding.
 */
public final class Snapshot {
  final Object home;
  final Providers providers;
  final @Nullable Snapshot parent;
  volatile Tables tables;

  // Guarded by this.
  private boolean frozen;
  private @Nullable Snapshot successor;

  /** Creates an empty snapshot. */
  public Snapshot(Object home, Providers providers, @Nullable Snapshot parent) {
    this(home, providers, parent, new Tables());
  }

  Snapshot(Object home, Providers providers, @Nullable Snapshot parent, Tables tables) {
    this.home = home;
    this.providers = providers;
    this.parent = parent;
    this.tables = tables;
  }

  /** Returns the container that this belongs to. */
  public Object home() {
    return home;
  }

  /** Returns whether all that an import can match is among this container's own bound parts. */
  public boolean listsAllMatchesOf(PartImport need) {
    return parent == null && providers.all().isEmpty() && !need.contract.type.isParameterized();
  }

  public boolean isEmpty() {
    return parent == null && tables.bindings.isEmpty() && tables.provided.isEmpty();
  }

  /**
   * Returns all available matches of a many-import; of any other, the best, several if they tie.
   */
  public Match[] select(PartImport need) {
    while (true) {
      Tables before = tables;
      Draft draft = new Draft(this, before);
      if (need.contract.type.isParameterized()) {
        new Binder(draft).demand(need.contract);
      }
      Selector selector = new Selector(draft, true);
      Match[] matches = selector.select(need, selector.local(need));
      if (!draft.isWritten() || grow(before, draft.read())) {
        return matches;
      }
      Snapshot next = successor();
      if (next != null) {
        return next.select(need);
      }
    }
  }

  /** Returns the available interceptors and decorators, those of the ancestors too, in no order. */
  public List<Match> wrappers() {
    List<Match> wrappers = parent == null ? new ArrayList<>(0) : parent.wrappers();
    for (Match match : tables.exporters.getOrDefault(Tables.WRAPPERS, List.of())) {
      if (!match.binding.isRejected()) {
        wrappers.add(match);
      }
    }
    return wrappers;
  }

  /** Returns the bindings of the batch, the catalogs and what providers have answered, in order. */
  public List<Binding> bindings() {
    Tables current = tables;
    List<Binding> bindings = current.bindings.values();
    bindings.addAll(current.provided.values());
    bindings.sort((a, b) -> Binding.compare(a.part, b.part));
    return bindings;
  }

  private synchronized boolean grow(Tables expected, Tables grown) {
    if (frozen) {
      Threads.awaitWhile(this, () -> frozen);
    }
    if (successor != null || tables != expected) {
      return false;
    }
    tables = grown;
    return true;
  }

  private synchronized @Nullable Snapshot successor() {
    return successor;
  }

  /**
   * Stops growth for the moment of publication; fails if it has grown since a change was planned.
   */
  synchronized boolean freeze(Tables expected) {
    frozen = tables == expected;
    return frozen;
  }

  /**
   * Ends {@link #freeze}. From now on, a successor answers whatever this would have to grow for.
   */
  synchronized void thaw(@Nullable Snapshot next) {
    frozen = false;
    successor = next;
    notifyAll();
  }
}
