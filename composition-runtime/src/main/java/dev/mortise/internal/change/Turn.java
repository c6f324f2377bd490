package dev.mortise.internal.change;

import dev.mortise.CompositionException;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.concurrent.Worker;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's turn to change a catalog and the containers that use it. A catalog's queue is taken
 * first, and then those of its containers in one order, so changes wait only for those that they
 * have something in common with.
 *
 * <p>Within a turn, catalogs and providers are read. The only code of a part that runs is what
 * starts it, and if that takes too long the turn is taken away. All else is put off until {@link
 * #close}.
 */
public final class Turn implements AutoCloseable {
  final Worker worker = Worker.current();

  private final TurnQueue changed;
  private final int ownQueues;
  private final @Nullable Subject changingBefore = worker.changing;
  private final List<TurnQueue> held = new ArrayList<>(2);

  /** Made for the first thing that is put off, as a folder starts with none. */
  private @Nullable FollowUp followUp;

  private final long begun = System.nanoTime();

  private volatile boolean over;
  private volatile boolean lost;

  /** Starts a turn for a change that comes from no catalog of Mortise's. */
  Turn(Participant only) {
    changed = only.coordinator();
    ownQueues = 0;
  }

  /**
   * Waits for a catalog's turn.
   *
   * @throws IllegalStateException if the change under way waits for this thread
   * @throws CompositionException if the thread is interrupted while it waits
   */
  public Turn(TurnQueue catalog) {
    changed = catalog;
    ownQueues = 1;
    take(catalog);
    worker.changing = catalog;
  }

  public long nanos() {
    return System.nanoTime() - begun;
  }

  void take(TurnQueue queue) {
    if (!queue.tryToTake(worker)) {
      awaitTurn(queue);
    }
    synchronized (this) {
      held.add(queue);
    }
  }

  private void awaitTurn(TurnQueue queue) {
    Claim.Outcome outcome =
        queue.take(
            queue, worker.isBusy() ? Claim.Cost.SMALL : Claim.Cost.FAILED_CHANGE, Claim.FOREVER);
    if (outcome != Claim.Outcome.DONE) {
      over = true;
      throw outcome == Claim.Outcome.INTERRUPTED
          ? new CompositionException(
              "The thread was interrupted while it waited for another change to " + queue.name())
          : new IllegalStateException(
              "A change is waiting for the part that this thread is building, so that part cannot make another change until it has started");
    }
  }

  /** Returns whether this turn can make no further change: it was lost, or a wait for it failed. */
  public boolean isOver() {
    return over;
  }

  /** Returns whether the catalog's own records may still be touched. */
  public synchronized boolean isHeld() {
    return !held.isEmpty();
  }

  synchronized boolean isWanted() {
    for (TurnQueue queue : held) {
      if (queue.isWanted()) {
        return true;
      }
    }
    return false;
  }

  synchronized void releaseContainers() {
    releaseAllBut(ownQueues);
  }

  private synchronized void releaseAllBut(int kept) {
    while (held.size() > kept) {
      held.remove(held.size() - 1).handOver();
    }
  }

  synchronized FollowUp followUp() {
    if (followUp == null) {
      followUp = new FollowUp();
    }
    return followUp;
  }

  /** Has something run when the turn is over, and after what was added before. */
  public void announce(Runnable announcement) {
    followUp().addListener(announcement);
  }

  /** Ends the turn from another thread, while its own is stuck in a constructor. */
  void lose() {
    over = true;
    lost = true;
    releaseAllBut(0);
    followUp().leaveToNewThread(changed);
  }

  /**
   * Lets other changes in while the containers get over this turn's attempts so far. The next
   * attempt may hang, or need a port that the last one has yet to close.
   *
   * @return whether others may have had a turn
   */
  public boolean pause() {
    if (followUp == null || !followUp.hasRecompositions()) {
      return false;
    }
    releaseAllBut(0);
    followUp.recompose(changed);
    take(changed);
    return true;
  }

  /** Ends the turn; then recomposes, closes what has left, and calls the listeners. */
  @Override
  public void close() {
    releaseAllBut(0);
    FollowUp rest = lost ? null : followUp;
    try {
      if (rest != null) {
        rest.recompose(changed);
      }
    } finally {
      worker.changing = changingBefore;
    }
    if (rest != null) {
      rest.finish(changed);
    }
  }
}
