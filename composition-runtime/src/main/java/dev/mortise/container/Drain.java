package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.model.IsolatedLoader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Closes the parts that have left, once no call or hold can reach them (rule 24). */
final class Drain {
  /** Guarded by this: the deadline of each part that has left and is not yet closed. */
  private final Map<Cell, Long> deadlines = new LinkedHashMap<>();

  private final Set<Cell> closing = new HashSet<>();
  private final Map<Cell, IsolatedLoader> plugins = new HashMap<>();
  private boolean timerRuns;

  /** Takes over parts whose successors have been published. */
  void retire(Collection<Cell> cells) {
    synchronized (this) {
      for (Cell cell : cells) {
        Binding binding = cell.published();
        if (binding != null && binding.part.loader instanceof IsolatedLoader plugin) {
          plugin.retain();
          plugins.put(cell, plugin);
        }
        deadlines.put(cell, System.nanoTime() + cell.home.drainNanos);
        cell.retire();
      }
    }
    sweep();
  }

  /** Ends the wait for the parts of a container that is closing. */
  void expire(Home home) {
    synchronized (this) {
      deadlines.replaceAll((cell, deadline) -> cell.home == home ? System.nanoTime() : deadline);
    }
    sweep();
  }

  void sweep() {
    for (List<Cell> due = takeDue(); !due.isEmpty(); due = takeDue()) {
      close(due);
      List<IsolatedLoader> done = new ArrayList<>();
      synchronized (this) {
        for (Cell cell : due) {
          closing.remove(cell);
          deadlines.remove(cell);
          IsolatedLoader plugin = plugins.remove(cell);
          if (plugin != null) {
            done.add(plugin);
          }
        }
        notifyAll();
      }
      done.forEach(IsolatedLoader::release);
    }
  }

  /** Closes the instances of some parts, users first, and lets go of the parts. */
  static void close(Collection<Cell> cells) {
    List<Instance> instances = new ArrayList<>();
    for (Cell cell : cells) {
      instances.addAll(cell.shut());
    }
    for (Owner instance : CloseOrder.of(instances, true)) {
      instance.close();
    }
    for (Cell cell : cells) {
      cell.forgetPart();
    }
  }

  /**
   * Returns the parts that nothing in use can reach. A held part keeps open all that it may call.
   */
  private synchronized List<Cell> takeDue() {
    long now = System.nanoTime();
    Set<Cell> inUse = new HashSet<>(closing);
    deadlines.forEach(
        (cell, deadline) -> {
          if (cell.isHeld() && deadline - now > 0) {
            inUse.add(cell);
          }
        });
    boolean anyHeld = inUse.size() > closing.size();
    for (Deque<Cell> open = new ArrayDeque<>(inUse); !open.isEmpty(); ) {
      Binding binding = open.remove().published();
      for (int i = 0; binding != null && i < binding.part.needs.size(); i++) {
        for (Match wire : binding.wires(i)) {
          Cell used = Cell.of(wire.binding);
          if (deadlines.containsKey(used) && inUse.add(used)) {
            open.add(used);
          }
        }
      }
    }
    if (anyHeld && !timerRuns) {
      timerRuns = true;
      Threads.start("mortise-drain", this::enforceDeadlines);
    }
    List<Cell> due = new ArrayList<>(deadlines.keySet());
    due.removeAll(inUse);
    closing.addAll(due);
    return due;
  }

  /** The timer's thread, which lasts only while something is held. */
  private void enforceDeadlines() {
    boolean more = true;
    while (more) {
      more = awaitNextDeadline();
      sweep();
    }
  }

  private synchronized boolean awaitNextDeadline() {
    long now = System.nanoTime();
    long wait =
        deadlines.values().stream()
            .mapToLong(deadline -> deadline - now)
            .filter(left -> left > 0)
            .min()
            .orElse(0);
    try {
      TimeUnit.NANOSECONDS.timedWait(this, wait);
    } catch (InterruptedException e) {
      wait = 0;
    }
    timerRuns = wait > 0;
    return timerRuns;
  }
}
