package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Published;
import dev.mortise.report.ChangeRefusedException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a catalog that changes, with its listeners.
 *
 * @param <S> the state
 */
public final class CatalogState<S> {
  public final TurnQueue turns;

  private final Listeners<Runnable> listeners = new Listeners<>();
  final Published<S> state;
  private volatile @Nullable Thread reader;
  private @Nullable S proposed;

  public CatalogState(String name, S initial) {
    turns = new TurnQueue(name);
    state = new Published<>(initial);
  }

  /**
   * Returns the state. {@code Catalog.parts()} has no parameter to hand a view in by, so a
   * container that is planning a change is told from all other callers by its thread.
   */
  public S get() {
    S next = reader == Thread.currentThread() ? proposed : null;
    return next != null ? next : state.get();
  }

  public Listeners<Runnable> listeners() {
    return listeners;
  }

  public boolean hasContainers() {
    return !listeners.all().isEmpty() && !participants().isEmpty();
  }

  /** Returns a number that changes with every change in any container that listens. */
  public long revision() {
    long revision = 0;
    for (Participant participant : participants()) {
      revision += participant.coordinator().revision() + 1;
    }
    return revision;
  }

  /**
   * Changes the state. Listeners are called when the turn is over.
   *
   * @throws ChangeRefusedException if a container refuses, or the turn is lost; the state is then
   *     as before
   */
  public void publish(Turn turn, S next, Proposal own) {
    announce(turn, NextState.publish(this, turn, next, own));
  }

  /**
   * Changes the state if nothing listens, which spares a catalog's start all that a change takes.
   */
  public boolean setIfUnheard(Turn turn, S next) {
    if (!listeners.all().isEmpty()) {
      return false;
    }
    state.set(next);
    announce(turn, List.of());
    return true;
  }

  void showToThisThread(@Nullable S next) {
    proposed = next;
    reader = next != null ? Thread.currentThread() : null;
  }

  /** Tells plain listeners, and containers that began to listen too late to take part. */
  private void announce(Turn turn, List<Participant> participants) {
    for (Runnable listener : listeners.all()) {
      if (!(listener instanceof Participant participant && participants.contains(participant))) {
        turn.announce(listener);
      }
    }
  }

  List<Participant> participants() {
    List<Participant> participants = new ArrayList<>();
    for (Runnable listener : listeners.all()) {
      if (listener instanceof Participant participant) {
        participants.add(participant);
      }
    }
    return participants;
  }
}
