package dev.mortise.container;

import dev.mortise.Lazy;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A part at run time: its current binding, its instances, and the calls in it. It outlasts changes
 * that do not restart the part. Once closed it refers to nothing of its plug-in, so a stale {@link
 * Lazy} that still points here keeps no loader.
 */
final class Cell {
  private static final int RETIRED = Integer.MIN_VALUE;

  final Home home;
  final String name;
  final Origin origin;

  volatile @Nullable Instance shared;

  /** Why the last attempt to start the part failed. */
  volatile @Nullable Problem failure;

  volatile @Nullable Linkage linkage;

  /** For each offer, the interceptors and decorators around it; null until they are needed. */
  volatile @Nullable Chain @Nullable [] chains;

  private volatile @Nullable Binding binding;
  private volatile boolean closed;

  /** The number of holds, with the sign bit set once the part has left. */
  private final AtomicInteger holds = new AtomicInteger();

  // Guarded by this.
  private @Nullable Instance youngest;
  private @Nullable Set<Instance> unretained;
  private boolean frozen;

  private Cell(Binding binding) {
    this.home = (Home) binding.home;
    this.name = binding.part.name;
    this.origin = binding.part.origin;
    this.binding = binding;
  }

  /** Returns the cell of a binding, making it on first use. */
  static Cell of(Binding binding) {
    Object cell = binding.runtime;
    return cell != null ? (Cell) cell : create(binding);
  }

  private static Cell create(Binding binding) {
    synchronized (binding) {
      Object cell = binding.runtime;
      if (cell == null) {
        cell = new Cell(binding);
        binding.runtime = cell;
      }
      return (Cell) cell;
    }
  }

  /** Returns the published binding; null once the part is closed. */
  @Nullable Binding published() {
    return binding;
  }

  /**
   * Returns the binding to build by: for the thread that prepares a change, the one to come.
   *
   * @throws Failure if the part is closed
   */
  Binding binding() {
    Change change = home.family.planning;
    Binding coming = change == null ? null : change.comingBinding(this);
    Binding current = coming != null ? coming : binding;
    if (current == null) {
      throw Failure.left(this);
    }
    return current;
  }

  void rebind(Binding next) {
    binding = next;
  }

  /**
   * Lists an instance; false if the part is closed, or the instance was to be shared and another
   * is.
   */
  synchronized boolean register(Instance instance, boolean asShared) {
    if (frozen) {
      Threads.awaitWhile(this, () -> frozen);
    }
    if (closed || (asShared && shared != null)) {
      return false;
    }
    instance.olderInCell = youngest;
    if (youngest != null) {
      youngest.youngerInCell = instance;
    }
    youngest = instance;
    if (asShared) {
      shared = instance;
    }
    return true;
  }

  /** Lists an instance for as long as something else refers to it. */
  synchronized void registerWeakly(Instance instance) {
    if (unretained == null) {
      unretained = Collections.newSetFromMap(new WeakHashMap<>());
    }
    unretained.add(instance);
  }

  synchronized void unregister(Instance instance) {
    if (unretained != null) {
      unretained.remove(instance);
    }
    if (instance.youngerInCell != null) {
      instance.youngerInCell.olderInCell = instance.olderInCell;
    } else if (youngest == instance) {
      youngest = instance.olderInCell;
    } else {
      return;
    }
    if (instance.olderInCell != null) {
      instance.olderInCell.youngerInCell = instance.youngerInCell;
    }
    instance.olderInCell = null;
    instance.youngerInCell = null;
    if (shared == instance) {
      shared = null;
    }
  }

  /** Returns the instances that the container keeps, those being built included. */
  synchronized List<Instance> instances() {
    List<Instance> instances = new ArrayList<>(1);
    for (Instance each = youngest; each != null; each = each.olderInCell) {
      instances.add(each);
    }
    if (unretained != null) {
      instances.addAll(unretained);
    }
    return instances;
  }

  synchronized boolean isRunning() {
    return youngest != null || (unretained != null && !unretained.isEmpty());
  }

  /** Keeps new instances from starting, unless one has that the change did not reckon with. */
  synchronized boolean freeze(Predicate<Instance> expected) {
    frozen = instances().stream().allMatch(expected);
    return frozen;
  }

  synchronized void thaw() {
    frozen = false;
    notifyAll();
  }

  /** Keeps the part from being closed until {@link #release}; false if it has left. */
  boolean hold() {
    if (holds.incrementAndGet() > 0) {
      return true;
    }
    release();
    return false;
  }

  void release() {
    if (holds.decrementAndGet() == RETIRED) {
      home.family.sweepDraining();
    }
  }

  /** Refuses new holds. Must be called at most once. */
  void retire() {
    holds.addAndGet(RETIRED);
  }

  boolean isHeld() {
    return (holds.get() & ~RETIRED) != 0;
  }

  boolean isClosed() {
    return closed;
  }

  /** Refuses new instances, and returns those that are to be closed. */
  List<Instance> shut() {
    closed = true;
    List<Instance> instances = instances();
    // One that is still being built finds the cell closed, and closes itself.
    instances.removeIf(Instance::isUnfinished);
    return instances;
  }

  void forgetPart() {
    Interception interception = home.interception;
    if (interception != null) {
      interception.forget(this);
    }
    binding = null;
    linkage = null;
    failure = null;
  }
}
