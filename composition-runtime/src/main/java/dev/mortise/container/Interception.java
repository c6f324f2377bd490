package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.model.PartExport;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts one container's exports inside their interceptors and decorators. An importer holds a
 * wrapper whose chain can be swapped, so interceptors come and go without any import changing.
 */
final class Interception {
  private final Home home;

  /**
   * Guarded by this: the parts that have chains, which a change of wrappers must drop. Weak, as
   * each value of a scope is a part.
   */
  private final Set<Cell> chained = Collections.newSetFromMap(new WeakHashMap<>());

  private long generation;

  Interception(Home home) {
    this.home = home;
  }

  /** Returns the instance's one wrapper for an offer, or the bare object if nothing selects it. */
  Object wrap(Instance instance, PartExport offer) {
    Object bare = instance.object();
    Binding binding = instance.cell.binding();
    int index = binding.part.offers.indexOf(offer);
    if (index < 0 || offer.role != PartExport.Role.EXPORT) {
      return bare;
    }
    @Nullable Object[] wrappers = instance.wrappers;
    Object known = wrappers == null ? null : wrappers[index];
    if (known != null) {
      return known;
    }
    if (chain(instance.cell, index, bare.getClass()).isEmpty()) {
      return bare;
    }
    Object created =
        new InterceptedCalls(this, instance, index).proxyOf(offer.contract.type.load());
    synchronized (instance) {
      wrappers = instance.wrappers;
      wrappers = wrappers == null ? new Object[binding.part.offers.size()] : wrappers.clone();
      known = Objects.requireNonNullElse(wrappers[index], created);
      wrappers[index] = known;
      instance.wrappers = wrappers;
    }
    return known;
  }

  /** Returns the chain around one export. It is built once for each set of wrappers. */
  Chain chain(Cell cell, int offer, Class<?> implementation) {
    Change change = home.family.planning;
    Snapshot coming = change == null ? null : change.comingSnapshot(home);
    if (coming != null) {
      return new Chain(coming.wrappers(), cell.binding(), offer, implementation);
    }
    @Nullable Chain[] chains = cell.chains;
    Chain known = chains == null ? null : chains[offer];
    return known != null ? known : build(cell, offer, implementation);
  }

  private Chain build(Cell cell, int offer, Class<?> implementation) {
    long builtFor;
    synchronized (this) {
      builtFor = generation;
    }
    Binding binding = cell.binding();
    Chain chain = new Chain(home.state.snapshot.wrappers(), binding, offer, implementation);
    synchronized (this) {
      if (builtFor == generation && !cell.isClosed()) {
        @Nullable Chain[] chains = cell.chains;
        chains = chains == null ? new Chain[binding.part.offers.size()] : chains.clone();
        chains[offer] = chain;
        cell.chains = chains;
        chained.add(cell);
      }
    }
    return chain;
  }

  synchronized void forgetChains() {
    generation++;
    chained.forEach(cell -> cell.chains = null);
    chained.clear();
  }

  synchronized void forget(Cell cell) {
    chained.remove(cell);
    cell.chains = null;
  }
}
