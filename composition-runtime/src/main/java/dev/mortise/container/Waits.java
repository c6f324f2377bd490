package dev.mortise.container;

import dev.mortise.Lazy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Lets threads wait for each other's claims, and sees when they would wait in a circle.
 *
 * <p>A cycle of eager imports has one claim for all its parts, so threads never meet inside it.
 * They can meet in a cycle that runs through code: a callback that evaluates a {@link Lazy}, or
 * asks the container. All threads of such a circle are blocked, so one may safely do what a single
 * thread would: use the other's object before it is finished.
 */
final class Waits {
  /** How a wait ended. */
  enum Outcome {
    RELEASED,
    LENT,
    DEADLOCKED,
    INTERRUPTED
  }

  private static final Object MONITOR = new Object();

  /** Guarded by the monitor: what each waiting thread is building. */
  private static final Map<Thread, Activation> WAITING = new HashMap<>();

  private Waits() {}

  static Outcome await(Activation waiter, Claim claim) {
    synchronized (MONITOR) {
      waiter.awaited = claim;
      WAITING.put(Thread.currentThread(), waiter);
      claim.contended = true;
      try {
        // The thread that closes a circle may not be the one that can break it.
        MONITOR.notifyAll();
        while (claim.holder() != null) {
          List<Claim> circle = circleOf(waiter, claim);
          if (!circle.isEmpty() && claim.lendable) {
            return Outcome.LENT;
          }
          if (!circle.isEmpty() && circle.stream().noneMatch(other -> other.lendable)) {
            return Outcome.DEADLOCKED;
          }
          MONITOR.wait();
        }
        return Outcome.RELEASED;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return Outcome.INTERRUPTED;
      } finally {
        waiter.awaited = null;
        WAITING.remove(Thread.currentThread());
      }
    }
  }

  /** Returns the claims by which a thread waits for itself; empty if it does not. */
  private static List<Claim> circleOf(Activation waiter, Claim first) {
    List<Claim> circle = new ArrayList<>();
    for (Claim claim = first; claim != null && !circle.contains(claim); ) {
      circle.add(claim);
      Activation holder = claim.holder();
      if (holder == waiter) {
        return circle;
      }
      claim = holder == null ? null : holder.awaited;
    }
    return List.of();
  }

  /** Returns whether a thread waits, directly or through others, for what an activation builds. */
  static boolean waitsFor(Thread thread, Activation builder) {
    synchronized (MONITOR) {
      Activation waiter = WAITING.get(thread);
      Claim claim = waiter == null ? null : waiter.awaited;
      return claim != null && !circleOf(builder, claim).isEmpty();
    }
  }

  static void wakeAll() {
    synchronized (MONITOR) {
      MONITOR.notifyAll();
    }
  }
}
