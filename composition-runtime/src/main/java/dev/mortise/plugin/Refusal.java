package dev.mortise.plugin;

import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Why a change to one plug-in was refused, and when it is worth another try. It keeps only text.
 */
final class Refusal {
  private static final long FIRST_PAUSE_NANOS = 1_000_000_000L;
  private static final long LONGEST_PAUSE_NANOS = 60 * FIRST_PAUSE_NANOS;

  /** What brings another try. Each also takes what brings those below it. */
  enum Retry {
    /** The cause can end with no change, as when a scope closes. */
    AFTER_A_PAUSE,
    AFTER_A_CHANGE,
    /** Trying stops the running version for a moment, or the refusal is from an earlier run. */
    AT_REFRESH,
    /** Its constructor hung, and each try may cost another thread. */
    AT_ENABLE
  }

  final List<Problem> reasons;
  final Retry retry;

  private final long revision;
  private final long time = System.nanoTime();
  private final long pause;
  private boolean lifted;

  Refusal(List<Problem> reasons, Retry retry, long revision, @Nullable Refusal earlier) {
    this.reasons = reasons;
    this.retry = retry;
    this.revision = revision;
    this.pause =
        earlier == null ? FIRST_PAUSE_NANOS : Math.min(2 * earlier.pause, LONGEST_PAUSE_NANOS);
  }

  /**
   * Returns when to try again after some reasons.
   *
   * @param file what was to run; null for a removal
   */
  static Retry retryAfter(List<Problem> reasons, @Nullable PluginFile file, boolean exclusive) {
    boolean passing = true;
    for (Problem reason : reasons) {
      ProblemCode code = reason.code();
      if (code == ProblemCode.START_LIMIT
          && file != null
          && reason.origin().equals(Optional.of(file.origin))) {
        return Retry.AT_ENABLE;
      }
      if (exclusive
          && (code == ProblemCode.ACTIVATION_FAILED
              || code == ProblemCode.TAKING_LONG
              || code == ProblemCode.START_LIMIT)) {
        return Retry.AT_REFRESH;
      }
      passing &=
          code == ProblemCode.PINNED_IMPORT
              || code == ProblemCode.START_LIMIT
              || code == ProblemCode.PART_LEFT;
    }
    return passing ? Retry.AFTER_A_PAUSE : Retry.AFTER_A_CHANGE;
  }

  /** Says that an occasion for another try has come. */
  void liftFor(Retry occasion) {
    lifted |= retry.compareTo(occasion) <= 0;
  }

  boolean endsWithAChange() {
    return retry.compareTo(Retry.AFTER_A_CHANGE) <= 0;
  }

  boolean stands(long currentRevision) {
    return !lifted
        && !(endsWithAChange() && revision != currentRevision)
        && !(retry == Retry.AFTER_A_PAUSE && System.nanoTime() - time > pause);
  }
}
