package dev.mortise.plugin;

import dev.mortise.internal.change.Turn;
import dev.mortise.internal.logging.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells each listener what has happened to plug-ins: one event at a time, in order. */
final class PluginEvents {
  /** Each has a queue of its own, so that one which hangs silences no other. */
  private static final class Subscriber implements Runnable {
    private final Queue<PluginEvent> due = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean telling = new AtomicBoolean();
    private volatile @Nullable Consumer<PluginEvent> listener;

    Subscriber(Consumer<PluginEvent> listener) {
      this.listener = listener;
    }

    /** Tells what is queued, unless a call that is under way will. */
    @Override
    public void run() {
      while (!due.isEmpty() && telling.compareAndSet(false, true)) {
        try {
          PluginEvent event = due.poll();
          Consumer<PluginEvent> current = listener;
          if (event != null && current != null) {
            Log.runListener(() -> current.accept(event));
          }
        } finally {
          telling.set(false);
        }
      }
    }
  }

  private final List<Subscriber> subscribers = new CopyOnWriteArrayList<>();

  AutoCloseable subscribe(Consumer<PluginEvent> listener) {
    Subscriber subscriber = new Subscriber(listener);
    subscribers.add(subscriber);
    return () -> {
      subscriber.listener = null;
      subscribers.remove(subscriber);
    };
  }

  /** Queues the events of one turn, to be told when that is over. */
  void record(Status before, Status after, Turn turn) {
    List<PluginEvent> events = between(before, after, Duration.ofNanos(turn.nanos()));
    for (Subscriber subscriber : events.isEmpty() ? List.<Subscriber>of() : subscribers) {
      subscriber.due.addAll(events);
      turn.announce(subscriber);
    }
  }

  private static List<PluginEvent> between(Status before, Status after, Duration took) {
    List<PluginEvent> events = new ArrayList<>();
    for (ActivePlugin plugin : before.active.values()) {
      if (!after.active.containsKey(plugin.file.id())) {
        events.add(
            new PluginEvent(
                PluginEvent.Kind.STOPPED,
                Status.info(plugin.file, PluginState.ACTIVE, List.of()),
                took));
      }
    }
    for (ActivePlugin plugin : after.active.values()) {
      ActivePlugin earlier = before.active.get(plugin.file.id());
      if (earlier == null || earlier.loaded != plugin.loaded) {
        events.add(
            new PluginEvent(
                earlier == null ? PluginEvent.Kind.STARTED : PluginEvent.Kind.REPLACED,
                after.info(plugin),
                took));
      }
    }
    Set<String> known = new HashSet<>();
    for (PluginInfo plugin : before.heldBack) {
      known.add(plugin + " " + plugin.problems());
    }
    for (PluginInfo plugin : after.heldBack) {
      if (!known.contains(plugin + " " + plugin.problems())) {
        events.add(new PluginEvent(PluginEvent.Kind.HELD_BACK, plugin, took));
      }
    }
    return events;
  }
}
