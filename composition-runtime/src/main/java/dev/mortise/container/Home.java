package dev.mortise.container;

import dev.mortise.Contract;
import dev.mortise.Live;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.internal.binding.Providers;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.change.Transaction;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The inner side of one container: its sources, its current state, and what it owns. */
final class Home {
  final Family family;
  final @Nullable Home parent;
  final List<Catalog> catalogs;
  final boolean strict;
  final long drainNanos;
  final Owner owner = new Owner(null);
  final List<Home> children = new CopyOnWriteArrayList<>();
  final Watchers watchers = new Watchers();
  final CloseFailures closeFailures = new CloseFailures();

  volatile State state;

  /** Null until an interceptor or decorator appears, so that other hosts pay nothing. */
  volatile @Nullable Interception interception;

  private final Providers providers;
  private final List<AutoCloseable> subscriptions = new ArrayList<>();
  private final Map<Contract<?>, LiveExports<?>> lives = new ConcurrentHashMap<>();
  private volatile boolean started;
  private volatile boolean closed;

  Home(
      @Nullable Home parent,
      List<Catalog> catalogs,
      Providers providers,
      boolean strict,
      long drainNanos) {
    this.parent = parent;
    this.family = parent == null ? new Family() : parent.family;
    this.catalogs = catalogs;
    this.providers = providers;
    this.strict = strict;
    this.drainNanos = drainNanos;
    this.state = new State(new Snapshot(this, providers, null), Sources.NONE, false);
  }

  void start(List<Part> scopeValues) {
    try {
      // Listening comes first, so that no change falls between reading and listening.
      for (int i = 0; i < catalogs.size(); i++) {
        subscriptions.add(catalogs.get(i).onChange(Signal.ofCatalog(this, i)));
      }
      for (ExportProvider provider : providers.all()) {
        subscriptions.add(provider.onChange(Signal.ofProvider(this)));
      }
      bindFirst(scopeValues);
      if (strict) {
        Reports.requireNoErrors(this, state);
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  private void bindFirst(List<Part> scopeValues) {
    boolean locked = family.lock().lockUnlessAwaited();
    try {
      Snapshot inherited = null;
      if (parent != null) {
        parent.checkOpen();
        Change change = family.planning;
        inherited = change == null ? parent.state.snapshot : change.admit(this, parent);
      }
      Sources.Update update = Sources.first(catalogs, scopeValues);
      Snapshot empty = new Snapshot(this, providers, inherited);
      publish(
          new Rebinding(empty, null, update.removed, update.added, false).after,
          update.sources,
          true);
      started = true;
      if (parent != null) {
        parent.children.add(this);
      }
    } finally {
      if (locked) {
        family.lock().unlock();
      }
    }
  }

  void publish(Snapshot snapshot, Sources sources, boolean wrappersChanged) {
    Interception current = interception;
    if (current == null && wrappersChanged && !snapshot.wrappers().isEmpty()) {
      interception = new Interception(this);
    }
    state =
        new State(
            snapshot,
            sources,
            sources.hasWeakValues || (parent != null && parent.state.hasWeakValues));
    if (current != null && wrappersChanged) {
      current.forgetChains();
    }
  }

  void compose(CompositionBatch batch) {
    Signal.ofBatch(this, batch).run();
  }

  /** Returns the state, after dropping the weak values that have been collected. */
  State currentState() {
    if (state.hasWeakValues) {
      for (Home each = this; each != null; each = each.parent) {
        each.dropCollectedValues();
      }
    }
    return state;
  }

  private void dropCollectedValues() {
    // A reader never waits for a change; the next one to come by will try again.
    if (state.sources.hasCollectedValue()
        && !family.lock().isHeldByCurrentThread()
        && family.lock().tryLock()) {
      Runnable announcements;
      try {
        announcements =
            Transaction.run(List.of(Signal.ofBatch(this, new CompositionBatch())), null);
      } catch (ChangeRefusedException stillImported) {
        return;
      } finally {
        family.lock().unlock();
      }
      announcements.run();
    }
  }

  @SuppressWarnings("unchecked") // each view is stored under its own contract
  <T> Live<T> live(Contract<T> contract) {
    LiveExports<?> live = lives.get(contract);
    if (live == null) {
      live = new LiveExports<T>(this, Query.Shape.ALL.need(Contracts.keyOf(contract)), owner, null);
      LiveExports<?> earlier = live.isOfLeavingType() ? null : lives.putIfAbsent(contract, live);
      live = earlier != null ? earlier : live;
    }
    return (Live<T>) live;
  }

  void forgetLeavingTypes() {
    for (Iterator<LiveExports<?>> each = lives.values().iterator(); each.hasNext(); ) {
      if (each.next().isOfLeavingType()) {
        each.remove();
      }
    }
  }

  /** Returns whether the container takes part in changes. */
  boolean isRunning() {
    return started && !closed;
  }

  void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The container is closed");
    }
  }

  void close() {
    boolean locked = family.lock().lockUnlessAwaited();
    try {
      if (closed) {
        return;
      }
      closed = true;
      if (parent != null) {
        parent.children.remove(this);
      }
      state = new State(state.snapshot, Sources.NONE, false);
    } finally {
      if (locked) {
        family.lock().unlock();
      }
    }
    List<Home> youngestFirst = new ArrayList<>(children);
    Collections.reverse(youngestFirst);
    for (Home child : youngestFirst) {
      child.close();
    }
    family.closeDraining(this);
    owner.close();
    // Last, as a closed plug-in catalog frees its loaders when its last container leaves.
    for (AutoCloseable subscription : subscriptions) {
      Log.unsubscribe(subscription);
    }
    lives.clear();
    watchers.clear();
    state = new State(new Snapshot(this, providers, null), Sources.NONE, false);
  }
}
