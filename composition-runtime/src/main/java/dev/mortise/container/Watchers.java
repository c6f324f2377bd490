package dev.mortise.container;

import dev.mortise.Live;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The listeners of one container's {@link Live} views. */
final class Watchers {
  private final List<Watcher> watchers = new CopyOnWriteArrayList<>();

  /** Adds a listener, which goes when the result or its owner is closed. */
  AutoCloseable add(Home home, PartImport need, Runnable listener, Owner owner) {
    Watcher watcher = new Watcher(need, listener, owner);
    synchronized (watcher) {
      watchers.add(watcher);
      if (!home.state.snapshot.listsAllMatchesOf(need)) {
        watcher.seen = cellsOf(home.state.query(need).matches);
      }
    }
    if (!watcher.link()) {
      watcher.close();
    }
    return watcher::close;
  }

  /** Returns the listeners whose exports a change has really changed. */
  List<Runnable> due(Rebinding rebinding) {
    List<Runnable> due = new ArrayList<>();
    for (Watcher watcher : watchers) {
      if (watcher.isFromLeavingPlugin()) {
        watcher.close();
      } else if (watcher.sees(rebinding)) {
        due.add(watcher::call);
      }
    }
    return due;
  }

  void clear() {
    watchers.clear();
  }

  private static @Nullable Cell serving(@Nullable Binding binding, PartImport need) {
    return binding != null && binding.serves(need) ? Cell.of(binding) : null;
  }

  private static List<Cell> cellsOf(Match[] matches) {
    return Arrays.stream(matches).map(match -> Cell.of(match.binding)).toList();
  }

  private final class Watcher extends Owner {
    private volatile @Nullable PartImport need;
    private volatile @Nullable Runnable listener;
    private List<Cell> seen = List.of();

    Watcher(PartImport need, Runnable listener, Owner owner) {
      super(owner);
      this.need = need;
      this.listener = listener;
    }

    synchronized boolean sees(Rebinding rebinding) {
      PartImport watched = need;
      List<Cell> before = seen;
      if (watched != null && rebinding.mayAffect(watched.contract)) {
        if (rebinding.after.listsAllMatchesOf(watched)) {
          // This costs what the change touched, not what the contract has.
          return rebinding.steps.stream()
              .anyMatch(step -> serving(step.before(), watched) != serving(step.after(), watched));
        }
        seen = cellsOf(rebinding.after.select(watched));
      }
      return !seen.equals(before);
    }

    boolean isFromLeavingPlugin() {
      Runnable code = listener;
      return code != null
          && code.getClass().getClassLoader() instanceof IsolatedLoader plugin
          && plugin.isLeaving();
    }

    void call() {
      Runnable code = listener;
      if (code != null) {
        ClassLoader before = ContextLoader.enter(code.getClass().getClassLoader());
        try {
          code.run();
        } finally {
          ContextLoader.exit(before);
        }
      }
    }

    @Override
    boolean mustBeKept() {
      return true;
    }

    @Override
    boolean closesFirst() {
      return true;
    }

    @Override
    void closeItself() {
      watchers.remove(this);
      listener = null;
      need = null;
    }
  }
}
