package dev.mortise.internal.binding;

import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bindings of one container at one moment. What it answers never changes. It does grow: closed
 * generics and providers' parts are added when they are first asked for, which alters no binding.
 */
public final class Snapshot {
  public final ContainerRuntime container;
  final Providers providers;
  final @Nullable Snapshot parent;
  volatile Tables tables;

  /** Guarded by the lock of publication. The published one then answers what takes growing. */
  boolean replaced;

  /** Creates an empty snapshot. */
  public Snapshot(ContainerRuntime container, Providers providers, @Nullable Snapshot parent) {
    this(container, providers, parent, new Tables());
  }

  Snapshot(
      ContainerRuntime container, Providers providers, @Nullable Snapshot parent, Tables tables) {
    this.container = container;
    this.providers = providers;
    this.parent = parent;
    this.tables = tables;
  }

  /** Returns this snapshot or that of an ancestor, whichever has a binding's container. */
  public Snapshot holding(Binding binding) {
    Snapshot snapshot = this;
    while (snapshot.container != binding.container && snapshot.parent != null) {
      snapshot = snapshot.parent;
    }
    return snapshot;
  }

  /** Returns whether a part of the batch or the catalogs, or a provider's, is bound here. */
  public boolean has(Part part) {
    return tables.bindings.get(part) != null || tables.provided.get(part.identity) != null;
  }

  public boolean hasProviders() {
    return !providers.all().isEmpty() || (parent != null && parent.hasProviders());
  }

  /** Returns whether all that an import can match is among this container's own bound parts. */
  public boolean listsAllMatchesOf(PartImport need) {
    return parent == null && providers.all().isEmpty() && !need.contract.type.isParameterized();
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
      Match[] matches = selector.select(need, selector.local(need), null);
      if (!draft.isWritten()) {
        return matches;
      }
      boolean outdated;
      synchronized (Publication.LOCK) {
        outdated = replaced;
        if (!outdated && tables == before) {
          tables = draft.read();
          return matches;
        }
      }
      if (outdated) {
        return container.snapshot().select(need);
      }
    }
  }

  /** Selects among what is bound so far. It asks no provider, and closes no generic. */
  public Match[] selectKnown(PartImport need) {
    Draft draft = new Draft(this, tables);
    draft.mayGrow = false;
    Selector selector = new Selector(draft, true);
    return selector.select(need, selector.local(need), null);
  }

  /** Returns the interceptors and decorators, rejected ones and those of the ancestors too. */
  public List<Match> wrappers() {
    List<Match> wrappers = parent == null ? new ArrayList<>(0) : parent.wrappers();
    wrappers.addAll(tables.exporters.getOrDefault(Tables.WRAPPERS, List.of()));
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

  /** Returns the bindings of the batch and the catalogs, in no order. */
  public List<Binding> listedBindings() {
    return tables.bindings.values();
  }

  /** Returns the available eager parts of the batch and the catalogs, in order. */
  public List<Binding> eagerBindings() {
    List<Binding> eager = new ArrayList<>(0);
    for (Binding binding : tables.bindings.values()) {
      if (binding.part.eager && !binding.isRejected()) {
        eager.add(binding);
      }
    }
    if (eager.size() > 1) {
      eager.sort((a, b) -> Binding.compare(a.part, b.part));
    }
    return eager;
  }

  /** Returns the tables to plan a change on. */
  Tables basis(boolean providerChanged) {
    synchronized (Publication.LOCK) {
      if (providerChanged) {
        // An answer that is on its way may be from before that, and is now asked for again.
        tables = tables.copy();
      }
      return tables;
    }
  }
}
