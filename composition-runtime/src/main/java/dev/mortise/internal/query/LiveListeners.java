package dev.mortise.internal.query;

import dev.mortise.Live;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.internal.invoke.ContextLoader;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The listeners of one container's {@link Live} views. */
final class LiveListeners {
  private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();

  /** Adds a listener, which goes when the result or its owner is closed. */
  AutoCloseable add(QueriedContainer container, PartImport need, Runnable listener, Owner owner) {
    Subscription subscription =
        new Subscription(
            need, listener, owner, Objects.requireNonNullElse(owner.importer(), container));

    State state = container.state();
    List<ManagedPart> first =
        state.snapshot.listsAllMatchesOf(need) ? List.of() : partsOf(state.query(need).matches);
    subscription.seen = first;
    subscriptions.add(subscription);
    if (!subscription.link()) {
      subscription.close();
    }
    return subscription::close;
  }

  /** Returns the listeners whose exports a change has really changed. */
  List<Runnable> due(Rebinding rebinding) {
    List<Runnable> due = new ArrayList<>();
    for (Subscription subscription : subscriptions) {
      if (subscription.isOfPluginThatHasLeft()) {
        subscription.close();
      } else if (subscription.sees(rebinding)) {
        due.add(subscription::call);
      }
    }
    return due;
  }

  private static @Nullable ManagedPart serving(@Nullable Binding binding, PartImport need) {
    return binding != null && binding.serves(need) ? ManagedPart.of(binding) : null;
  }

  private static List<ManagedPart> partsOf(Match[] matches) {
    return Arrays.stream(matches).map(match -> ManagedPart.of(match.binding)).toList();
  }

  private final class Subscription extends Owner {
    private volatile @Nullable PartImport need;
    private volatile @Nullable Runnable listener;
    private final Subject subject;
    private volatile List<ManagedPart> seen = List.of();

    Subscription(PartImport need, Runnable listener, Owner owner, Subject subject) {
      super(owner);
      this.subject = subject;
      this.need = need;
      this.listener = listener;
    }

    boolean sees(Rebinding rebinding) {
      PartImport watched = need;
      List<ManagedPart> before = seen;
      if (watched != null && rebinding.mayAffect(watched.contract)) {
        if (rebinding.after.listsAllMatchesOf(watched)) {
          // This costs what the change touched, not what the contract has.
          return rebinding.steps.stream()
              .anyMatch(step -> serving(step.before(), watched) != serving(step.after(), watched));
        }
        seen = partsOf(rebinding.after.select(watched));
      }
      return !seen.equals(before);
    }

    boolean isOfPluginThatHasLeft() {
      Runnable code = listener;
      return code != null
          && code.getClass().getClassLoader() instanceof IsolatedLoader plugin
          && plugin.hasLeft();
    }

    void call() {
      Runnable code = listener;
      if (code != null) {
        ClassLoader before = ContextLoader.enter(code.getClass().getClassLoader());
        try {
          Task.run(subject, "Calling its listener", code);
        } finally {
          ContextLoader.exit(before);
        }
      }
    }

    @Override
    protected boolean mustBeKept() {
      return true;
    }

    @Override
    protected boolean closesFirst() {
      return true;
    }

    @Override
    protected void closeItself() {
      subscriptions.remove(this);
      listener = null;
      need = null;
    }
  }
}
