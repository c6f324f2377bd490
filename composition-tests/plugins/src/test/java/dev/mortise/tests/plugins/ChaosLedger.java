package dev.mortise.tests.plugins;

import dev.mortise.CompositionException;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** What has happened in one run of {@link ChaosTest}, and what should not have. */
final class ChaosLedger {
  /** What a part throws on purpose. */
  static final class Planted extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  final Set<String> events = ConcurrentHashMap.newKeySet();
  final Queue<Throwable> faults = new ConcurrentLinkedQueue<>();

  /** Returns whether an action went through. Any failure but a refusal is a fault. */
  boolean attempt(Runnable action) {
    try {
      action.run();
      return true;
    } catch (RuntimeException | Error e) {
      if (!isRefusal(e)) {
        faults.add(e);
      }
      return false;
    }
  }

  private static boolean isRefusal(Throwable e) {
    if (e instanceof CompositionException) {
      return e.getCause() == null || e.getCause() instanceof Planted || isRefusal(e.getCause());
    }
    String message = String.valueOf(e.getMessage());
    return e instanceof IllegalStateException
        && (message.contains("closed") || message.contains("change"));
  }
}
