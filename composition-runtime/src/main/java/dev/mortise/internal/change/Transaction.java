package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes one change in every container that it concerns, or in none. */
final class Transaction extends Publication {
  /** A part that starts while a plan is made can outdate it, but seldom twice. */
  private static final int MOST_ATTEMPTS = 8;

  private final Turn turn;
  private final List<Participant> participants;
  private final Proposal proposal;
  private final List<Attempt> attempts = new ArrayList<>();

  // Guarded by this.
  private @Nullable Attempt building;
  private @Nullable ChangeRefusedException lost;

  Transaction(Turn turn, List<Participant> participants, Proposal proposal) {
    this.turn = turn;
    this.participants = participants;
    this.proposal = proposal;
  }

  /**
   * Makes the change, and leaves its aftermath with the turn.
   *
   * @throws ChangeRefusedException if a container refuses, or the turn is lost
   */
  void run() {
    Map<Long, Coordinator> coordinators = new TreeMap<>();
    for (Participant participant : participants) {
      coordinators.put(participant.coordinator().order, participant.coordinator());
    }
    try {
      List<Coordinator> nested = new ArrayList<>(0);
      for (Coordinator coordinator : coordinators.values()) {
        if (coordinator.isHeldBy(turn.worker)) {
          nested.add(coordinator);
        } else {
          turn.take(coordinator);
        }
      }
      for (int count = 1; !attempt(coordinators.values(), nested); count++) {
        if (count == MOST_ATTEMPTS) {
          throw refusal(
              coordinators
                  .values()
                  .iterator()
                  .next()
                  .problem(
                      ProblemCode.PINNED_IMPORT,
                      "Parts whose imports would change began to run during each of "
                          + MOST_ATTEMPTS
                          + " attempts. To follow changes, import Live."));
        }
      }
    } finally {
      turn.releaseContainers();
    }
  }

  private boolean attempt(Collection<Coordinator> coordinators, List<Coordinator> nested) {
    try {
      for (Coordinator coordinator : coordinators) {
        attempts.add(
            coordinator.attempt(participants, proposal.leaving(), nested.contains(coordinator)));
      }
      planAndBuild();
      // Containers that were made meanwhile did not wait for the constructors, and are taken in
      // now.
      for (Attempt attempt : attempts) {
        attempt.holdBackNewContainers();
      }
      planAndBuild();
      if (publish()) {
        while (!attempts.isEmpty()) {
          turn.add(attempts.remove(0).published());
        }
        return true;
      }
      // The next attempt may need a port that this one has taken.
      for (Aftermath aftermath : abort()) {
        aftermath.awaitClosing(Claim.MOMENT_NANOS);
      }
      return false;
    } finally {
      abort();
    }
  }

  private void planAndBuild() {
    List<Attempt> planned = new ArrayList<>();
    proposal.show(true);
    try {
      for (Attempt attempt : attempts) {
        if (attempt.plan()) {
          planned.add(attempt);
        }
      }
    } finally {
      proposal.show(false);
    }
    for (Attempt attempt : planned) {
      new Building().run(attempt);
    }
  }

  private synchronized List<Aftermath> abort() {
    List<Aftermath> aftermaths = new ArrayList<>();
    while (!attempts.isEmpty()) {
      Aftermath aftermath = attempts.remove(0).abort();
      aftermaths.add(aftermath);
      turn.add(aftermath);
    }
    return aftermaths;
  }

  @Override
  protected boolean isStillValid() {
    for (Attempt attempt : attempts) {
      if (!attempt.isStillValid()) {
        return false;
      }
    }
    return true;
  }

  @Override
  protected void stageAll() {
    proposal.stage(this);
    for (Attempt attempt : attempts) {
      attempt.stage(this);
    }
  }

  private static ChangeRefusedException refusal(Problem reason) {
    return Attempt.refusal(List.of(reason), null);
  }

  private synchronized void beginBuilding(Attempt attempt) {
    building = attempt;
  }

  private synchronized void endBuilding() {
    building = null;
    if (lost != null) {
      // The interrupt was meant for the constructor, not for the caller.
      Thread.interrupted();
      throw Attempt.refusal(lost.problems(), null);
    }
  }

  /** Takes the turn from a thread that is building, if it has no right to it any more. */
  private synchronized void check(Task slowest) {
    Attempt attempt = building;
    if (attempt == null || lost != null) {
      return;
    }
    if (attempts.stream().allMatch(Attempt::isAbandoned)) {
      takeTurnAway(slowest.problem(ProblemCode.PART_LEFT, "until after its container was closed"));
    } else if (slowest.nanos() >= attempt.startLimitNanos() && turn.isWanted()) {
      takeTurnAway(
          slowest.problem(
              ProblemCode.START_LIMIT,
              "longer than the start limit of "
                  + TimeUnit.NANOSECONDS.toMillis(attempt.startLimitNanos())
                  + " ms, while another change was waiting"));
    }
  }

  private void takeTurnAway(Problem reason) {
    lost = refusal(reason);
    try {
      abort();
      proposal.lost(lost);
    } finally {
      turn.lose();
      turn.worker.thread().interrupt();
    }
  }

  /** The time in which constructors run, and the only one in which the turn can be lost. */
  private final class Building extends Task {
    Building() {
      super(turn.worker, participants.get(0).coordinator(), "Preparing a change");
    }

    void run(Attempt attempt) {
      begin();
      try {
        beginBuilding(attempt);
        attempt.build();
      } finally {
        end();
        endBuilding();
      }
    }

    @Override
    protected void check(@Nullable Task slowest) {
      if (slowest != null) {
        Transaction.this.check(slowest);
      }
    }
  }
}
