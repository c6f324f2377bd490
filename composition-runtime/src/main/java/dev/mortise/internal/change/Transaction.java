package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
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
  private final @Nullable CatalogState<?> catalog;
  private final List<Attempt> attempts = new ArrayList<>();

  /** Those taken so far, each with whether an outer change on this thread has its turn. */
  private final Map<Coordinator, Boolean> coordinators = new LinkedHashMap<>();

  // Guarded by this.
  private @Nullable Attempt building;
  private @Nullable ChangeRefusedException lost;

  /** Containers that begin to listen to the catalog meanwhile are added to the participants. */
  Transaction(
      Turn turn,
      Proposal proposal,
      List<Participant> participants,
      @Nullable CatalogState<?> catalog) {
    this.catalog = catalog;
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
    try {
      takeTurns(participants);
      for (int count = 1; !attempt(); count++) {
        if (count == MOST_ATTEMPTS) {
          throw refusal(
              participants
                  .get(0)
                  .coordinator()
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

  /** Returns the coordinators whose turn was not taken before. */
  private Collection<Coordinator> takeTurns(List<Participant> listening) {
    Map<Long, Coordinator> more = new TreeMap<>();
    for (Participant participant : listening) {
      if (!coordinators.containsKey(participant.coordinator())) {
        more.put(participant.coordinator().order, participant.coordinator());
      }
    }
    for (Coordinator coordinator : more.values()) {
      boolean nested = coordinator.isHeldBy(turn.worker);
      if (!nested) {
        turn.take(coordinator);
      }
      coordinators.put(coordinator, nested);
    }
    return more.values();
  }

  private void beginAttempts(Collection<Coordinator> trees) {
    for (Coordinator tree : trees) {
      attempts.add(tree.attempt(participants, proposal, coordinators.getOrDefault(tree, false)));
    }
  }

  private void addLateContainers() {
    List<Participant> listening = catalog == null ? List.of() : catalog.participants();
    Collection<Coordinator> more = takeTurns(listening);
    for (Participant participant : listening) {
      if (more.contains(participant.coordinator())) {
        participants.add(participant);
      }
    }
    beginAttempts(more);
  }

  private boolean attempt() {
    try {
      beginAttempts(coordinators.keySet());
      planAndBuild();
      // Containers that were made meanwhile did not wait for the constructors, and are taken in
      // now.
      addLateContainers();
      for (Attempt attempt : attempts) {
        attempt.holdBackNewContainers();
      }
      planAndBuild();
      if (publish()) {
        while (!attempts.isEmpty()) {
          turn.followUp().add(attempts.remove(0).published());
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
    if (attempts.isEmpty()) {
      return;
    }
    List<Attempt> planned = new ArrayList<>();
    Task task =
        new Task(turn.worker, participants.get(0).coordinator(), "Reading its sources").begin();
    proposal.show(true);
    try {
      for (Attempt attempt : attempts) {
        if (attempt.plan()) {
          planned.add(attempt);
        }
      }
    } finally {
      proposal.show(false);
      task.end();
    }
    for (Attempt attempt : planned) {
      attempt.stopExclusiveParts();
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
      turn.followUp().add(aftermath);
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
    } else if (slowest.nanos() >= attempt.startLimitNanos()
        && (turn.isWanted() || attempts.stream().anyMatch(Attempt::keepsReadersWaiting))) {
      takeTurnAway(
          slowest.problem(
              ProblemCode.START_LIMIT,
              "longer than the start limit of "
                  + TimeUnit.NANOSECONDS.toMillis(attempt.startLimitNanos())
                  + " ms, while others were waiting"));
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
