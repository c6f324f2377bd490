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

  /** What was to run; null for a removal. */
  final @Nullable PluginFile wanted;

  final List<Problem> reasons;

  private final long revision;
  private final long time = System.nanoTime();
  private final long pause;

  Refusal(
      @Nullable PluginFile wanted,
      List<Problem> reasons,
      long revision,
      @Nullable Refusal earlier) {
    this.wanted = wanted;
    this.reasons = reasons;
    this.revision = revision;
    this.pause =
        earlier == null ? FIRST_PAUSE_NANOS : Math.min(2 * earlier.pause, LONGEST_PAUSE_NANOS);
  }

  /**
   * A pin can also end with no change, when a scope closes; and trying again then runs no plug-in
   * code.
   */
  boolean stands(long currentRevision, boolean retryPinned) {
    // Each try would cost another thread, so a constructor that hung waits for a new file.
    if (reasons.stream().anyMatch(this::isOwnHang)) {
      return true;
    }
    boolean pinned =
        reasons.stream()
            .allMatch(
                reason ->
                    reason.code() == ProblemCode.PINNED_IMPORT
                        || reason.code() == ProblemCode.START_LIMIT);
    return revision == currentRevision
        && !(pinned && (retryPinned || System.nanoTime() - time > pause));
  }

  private boolean isOwnHang(Problem reason) {
    return wanted != null
        && reason.code() == ProblemCode.START_LIMIT
        && reason.origin().equals(Optional.of(wanted.origin));
  }
}
