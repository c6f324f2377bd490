package dev.mortise.sample.host;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Stands between one rendering and the plug-ins, so that a faulty one costs only its own markup.
 */
final class Faults {
  /** After so many failures a culprit is not called again for this text. */
  private static final int PATIENCE = 100;

  private final Map<String, Integer> counts = new HashMap<>();
  private final List<String> lines = new ArrayList<>();

  /** Returns the result of a call into a plug-in; empty if it threw or returned null. */
  <T> Optional<T> attempt(String culprit, Supplier<T> call) {
    if (counts.getOrDefault(culprit, 0) >= PATIENCE) {
      return Optional.empty();
    }
    try {
      return Optional.of(Objects.requireNonNull(call.get(), "it returned null"));
    } catch (Throwable e) { // errors too: a missing class, or a pattern that overflows the stack
      note(culprit, "failed: " + e);
      return Optional.empty();
    }
  }

  /** Keeps the first complaint about each culprit. */
  void note(String culprit, String complaint) {
    if (counts.merge(culprit, 1, Integer::sum) == 1) {
      lines.add(culprit + " " + complaint);
    }
  }

  List<String> lines() {
    return List.copyOf(lines);
  }
}
