package dev.mortise.plugin;

import dev.mortise.internal.change.Listeners;
import dev.mortise.internal.logging.Log;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Tells listeners what has happened to plug-ins: one event at a time, in the order of the changes.
 */
final class PluginEvents implements Runnable {
  final Listeners<Consumer<PluginEvent>> listeners = new Listeners<>();

  private final Queue<PluginEvent> due = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean telling = new AtomicBoolean();

  /** Queues the events of one change. The caller makes one change at a time. */
  void record(Status before, Status after) {
    for (ActivePlugin plugin : before.active.values()) {
      if (!after.active.containsKey(plugin.file.id())) {
        due.add(
            new PluginEvent(
                PluginEvent.Kind.STOPPED, Status.info(plugin.file, PluginState.ACTIVE, List.of())));
      }
    }
    for (ActivePlugin plugin : after.active.values()) {
      ActivePlugin earlier = before.active.get(plugin.file.id());
      if (earlier != plugin) {
        due.add(
            new PluginEvent(
                earlier == null ? PluginEvent.Kind.STARTED : PluginEvent.Kind.REPLACED,
                after.info(plugin)));
      }
    }
    Set<String> known = new HashSet<>();
    for (PluginInfo plugin : before.heldBack) {
      known.add(plugin + " " + plugin.problems());
    }
    for (PluginInfo plugin : after.heldBack) {
      if (!known.contains(plugin + " " + plugin.problems())) {
        due.add(new PluginEvent(PluginEvent.Kind.HELD_BACK, plugin));
      }
    }
  }

  /** Tells what is queued, unless a call that is under way will. */
  @Override
  public void run() {
    while (!due.isEmpty() && telling.compareAndSet(false, true)) {
      try {
        PluginEvent event = due.poll();
        if (event != null) {
          listeners.all().forEach(listener -> Log.runListener(() -> listener.accept(event)));
        }
      } finally {
        telling.set(false);
      }
    }
  }
}
