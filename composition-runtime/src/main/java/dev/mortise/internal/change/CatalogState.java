package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Published;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of a catalog that changes, with its listeners.
 *
 * @param <S> the state
 */
public final class CatalogState<S> {
  public final TurnQueue turns;

  private final Listeners<Runnable> listeners = new Listeners<>();
  private final Published<S> state;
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
    return !participants().isEmpty();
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
    List<Participant> participants = participants();
    new Transaction(turn, new NextState(next, own), participants, this).run();
    // Plain listeners, and containers that began to listen too late to take part.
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

  private final class NextState extends Proposal {
    private final S next;
    private final Proposal own;

    NextState(S next, Proposal own) {
      this.next = next;
      this.own = own;
    }

    @Override
    public Set<IsolatedLoader> leaving() {
      return own.leaving();
    }

    @Override
    public boolean isUpdate() {
      return own.isUpdate();
    }

    @Override
    public boolean isInDoubt(Part part) {
      return own.isInDoubt(part);
    }

    @Override
    protected void stage(Publication publication) {
      publication.stage(state, next);
      own.stage(publication);
    }

    @Override
    protected void lost(ChangeRefusedException refusal) {
      own.lost(refusal);
    }

    @Override
    void show(boolean shown) {
      proposed = shown ? next : null;
      reader = shown ? Thread.currentThread() : null;
    }
  }
}
