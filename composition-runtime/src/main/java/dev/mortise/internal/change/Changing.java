package dev.mortise.internal.change;

import dev.mortise.internal.logging.Log;
import dev.mortise.report.ChangeRefusedException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a catalog that changes, with its listeners. Callers make one change at a time.
 *
 * @param <S> the state
 */
public final class Changing<S> {
  private final Listeners<Runnable> listeners = new Listeners<>();
  private volatile S committed;
  private volatile @Nullable Thread proposer;
  private @Nullable S proposed;

  public Changing(S initial) {
    committed = initial;
  }

  /** Returns the state; for the thread that proposes a change, the proposed one. */
  public S get() {
    S next = proposer == Thread.currentThread() ? proposed : null;
    return next != null ? next : committed;
  }

  public Listeners<Runnable> listeners() {
    return listeners;
  }

  /** Returns a number that grows with every change in any container that listens. */
  public long revision() {
    long revision = 0;
    for (Participant participant : participants()) {
      revision += participant.coordinator().revision() + 1;
    }
    return revision;
  }

  /**
   * Changes the state, and returns the calls to listeners. The caller makes those once its own
   * records are in order, as a listener may ask for the next change.
   *
   * @throws ChangeRefusedException if a container refuses; the state is then as before
   */
  public Runnable publish(S next) {
    List<Participant> participants = participants();
    proposed = next;
    proposer = Thread.currentThread();
    Runnable announcements;
    try {
      announcements =
          Transaction.run(
              participants,
              new Runnable() {
                @Override
                public void run() {
                  committed = next;
                }
              });
    } finally {
      proposer = null;
      proposed = null;
    }
    return new Runnable() {
      @Override
      public void run() {
        announcements.run();
        // Plain listeners, and containers that joined too late to take part.
        for (Runnable listener : listeners.all()) {
          if (!(listener instanceof Participant participant
              && participants.contains(participant))) {
            Log.runListener(listener);
          }
        }
      }
    };
  }

  private List<Participant> participants() {
    List<Participant> participants = new ArrayList<>();
    for (Runnable listener : listeners.all()) {
      if (listener instanceof Participant participant) {
        participants.add(participant);
      }
    }
    return participants;
  }
}
