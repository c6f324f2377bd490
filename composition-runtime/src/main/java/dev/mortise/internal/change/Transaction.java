package dev.mortise.internal.change;

import dev.mortise.report.ChangeRefusedException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes one change in every container that it concerns, or in none. */
public final class Transaction implements Runnable {
  private final List<Prepared> prepared = new ArrayList<>();

  private Transaction() {}

  /**
   * Makes the change, and returns the calls to listeners that are then due.
   *
   * @param onCommit the source's own step, taken just before the containers publish
   * @throws ChangeRefusedException if a container refuses
   */
  public static Runnable run(List<Participant> participants, @Nullable Runnable onCommit) {
    Map<Long, Coordinator> coordinators = new TreeMap<>();
    for (Participant participant : participants) {
      coordinators.put(participant.coordinator().order(), participant.coordinator());
    }
    List<Coordinator> locked = new ArrayList<>();
    try {
      for (Coordinator coordinator : coordinators.values()) {
        coordinator.lock().lock();
        locked.add(coordinator);
      }
      Transaction transaction = new Transaction();
      // A part that starts while the plan is made can outdate it; then plan again.
      while (!transaction.prepare(coordinators.values(), participants)) {
        transaction = new Transaction();
      }
      transaction.commit(onCommit);
      return transaction;
    } finally {
      for (Coordinator coordinator : locked) {
        coordinator.lock().unlock();
      }
    }
  }

  private boolean prepare(Collection<Coordinator> coordinators, List<Participant> participants) {
    boolean ready = false;
    try {
      for (Coordinator coordinator : coordinators) {
        prepared.add(coordinator.prepare(participants));
      }
      for (Prepared each : prepared) {
        if (!each.freeze()) {
          return false;
        }
      }
      ready = true;
      return true;
    } finally {
      if (!ready) {
        for (Prepared each : prepared) {
          each.abort();
        }
      }
    }
  }

  private void commit(@Nullable Runnable onCommit) {
    if (onCommit != null) {
      onCommit.run();
    }
    for (Prepared each : prepared) {
      each.publish();
    }
    for (Prepared each : prepared) {
      each.settle();
    }
  }

  @Override
  public void run() {
    for (Prepared each : prepared) {
      each.announce();
    }
  }
}
