package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Publication;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt to change a container and its descendants. No one sees it until it is published. */
public interface Attempt {
  static ChangeRefusedException refusal(List<Problem> reasons, @Nullable Throwable cause) {
    return new ChangeRefusedException(
        "The change was refused, and nothing has changed.", reasons, cause);
  }

  /**
   * Binds the containers that are not yet planned for; returns whether there were any.
   *
   * @throws ChangeRefusedException if the change cannot be made
   */
  boolean plan();

  /** Closes the exclusive parts that are replaced, in the containers that were planned last. */
  void stopExclusiveParts();

  /**
   * Starts the parts that must be seen to work, in the containers that were planned last.
   *
   * @throws ChangeRefusedException if one fails
   */
  void build();

  /** Keeps new containers from joining until the attempt ends. */
  void holdBackNewContainers();

  /** Returns how long the part that is being started may keep other changes waiting. */
  long startLimitNanos();

  /** Returns whether a reader waits for something that is withheld until publication. */
  boolean keepsReadersWaiting();

  /** Returns whether all the containers that it was planned for have been closed. */
  boolean isAbandoned();

  /** Returns false if something has happened that the plan does not allow for. */
  boolean isStillValid();

  void stage(Publication publication);

  /** Ends the attempt once it is published. Runs no code of a part. */
  Aftermath published();

  /** Undoes the attempt, even while another thread is stuck in {@link #build}. */
  Aftermath abort();
}
