package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.logging.Log;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a turn has put off: recompositions, then listeners, then the wait for what is closing.
 * They run on the thread that made the change. If one of them keeps that for too long, a new thread
 * goes on with the rest.
 */
final class FollowUp {
  // Guarded by this.
  private final Deque<Runnable> recompositions = new ArrayDeque<>();
  private final Deque<Runnable> listeners = new ArrayDeque<>();
  private final List<Aftermath> closing = new ArrayList<>();

  synchronized void add(Aftermath aftermath) {
    recompositions.addAll(aftermath.recompositions());
    // Listeners come after the closing, unless that takes longer than a moment.
    recompositions.add(() -> aftermath.awaitClosing(Claim.MOMENT_NANOS));
    listeners.addAll(aftermath.listeners());
    closing.add(aftermath);
  }

  synchronized void addListener(Runnable listener) {
    listeners.add(listener);
  }

  synchronized boolean hasRecompositions() {
    return !recompositions.isEmpty();
  }

  void recompose(Subject changed) {
    run(recompositions, changed);
  }

  void finish(Subject changed) {
    run(listeners, changed);
    List<Aftermath> all;
    synchronized (this) {
      all = List.copyOf(closing);
    }
    for (Aftermath aftermath : all) {
      aftermath.awaitClosing(Claim.FOREVER);
    }
  }

  void leaveToNewThread(Subject changed) {
    Threads.start(
        "mortise-change",
        () -> {
          recompose(changed);
          finish(changed);
        });
  }

  private void run(Deque<Runnable> steps, Subject changed) {
    for (Runnable step = next(steps); step != null; step = next(steps)) {
      Step task = new Step(changed);
      task.begin();
      try {
        Log.runListener(step);
      } finally {
        task.end();
      }
      if (task.leftBehind) {
        return;
      }
    }
  }

  private synchronized @Nullable Runnable next(Deque<Runnable> steps) {
    return steps.poll();
  }

  private final class Step extends Task {
    private final Subject changed;
    volatile boolean leftBehind;

    Step(Subject changed) {
      super(Worker.current(), changed, "Calling a listener");
      this.changed = changed;
    }

    @Override
    protected void check(@Nullable Task slowest) {
      if (!leftBehind && (slowest != null ? slowest : this).isOverdue()) {
        leftBehind = true;
        leaveToNewThread(changed);
      }
    }
  }
}
