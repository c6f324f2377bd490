package dev.mortise.internal.lifetime;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The time in which some parts are out of service, so that an exclusive one can be replaced. Their
 * callers wait on this claim, which the change holds, and then ask again.
 */
public final class Suspension extends Claim {
  private static final long GLANCE_NANOS = 200_000;

  private final Set<ManagedPart> parts;
  private final UseGraph graph;

  /** Guarded by this; null while calls drain. */
  private @Nullable List<Instance> stopped;

  private volatile boolean closed;

  /**
   * Has new calls and holds wait.
   *
   * @param parts the exclusive ones, with the leaving ones that use them
   */
  public Suspension(Set<ManagedPart> parts, UseGraph graph) {
    super(Worker.current());
    this.parts = parts;
    this.graph = graph;

    for (ManagedPart part : parts) {
      part.suspension = this;
      part.holds.retire(() -> {});
    }
  }

  public Set<ManagedPart> parts() {
    return parts;
  }

  /** Waits for the running calls, up to the drain limit, and then lets no instance start. */
  public void drain() {
    long start = System.nanoTime();
    awaitUntil(() -> tryToStop(start));
    for (ManagedPart part : parts) {
      if (part.holds.count() != 0
          && System.nanoTime() - start >= part.container.settings.drainLimit()) {
        Drain.reportCutOff(part);
      }
    }
  }

  private synchronized boolean tryToStop(long start) {
    if (parts.stream().anyMatch(part -> isDraining(part, start))) {
      return false;
    }
    stopped = parts.stream().flatMap(part -> part.stop().stream()).toList();
    return true;
  }

  private static boolean isDraining(ManagedPart part, long start) {
    return (part.holds.count() != 0 || part.isStarting())
        && !part.container.isClosed()
        && System.nanoTime() - start < part.container.settings.drainLimit();
  }

  /** Waits until a part that has left is closed, within the limits for its calls and its close. */
  public static void awaitGone(ManagedPart part) {
    long end =
        System.nanoTime() + part.container.settings.drainLimit() + part.container.closeLimitNanos();
    if (!part.isUsedByThisThread() && !Worker.current().isWorkingOn(Set.of(part))) {
      awaitUntil(() -> part.isGone() || System.nanoTime() - end > 0);
    }
  }

  /** An interrupt does not cut this short, as two versions would then be open. */
  private static void awaitUntil(BooleanSupplier done) {
    boolean interrupted = false;
    while (!done.getAsBoolean()) {
      interrupted |= Thread.interrupted();
      LockSupport.parkNanos(GLANCE_NANOS);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Closes the instances, users first, and waits for that. None starts until this has ended.
   *
   * @return the parts whose {@code close()} was given up on
   */
  public List<ManagedPart> closeInstances() {
    List<Instance> instances = new ArrayList<>(Objects.requireNonNull(stopped));
    // One that another thread has just begun to build is closed with the rest.
    for (Instance instance : instances) {
      if (instance.claim != null) {
        instance.claim.await(null, Cost.SMALL, instance.part.container.closeLimitNanos());
      }
    }
    instances.removeIf(Instance::isUnfinished);
    CloseOrder.sort(instances, graph);
    Closing.start(instances).await(Cost.SMALL, FOREVER);
    closed = true;
    return instances.stream()
        .filter(instance -> instance.value != null)
        .map(instance -> instance.part)
        .toList();
  }

  /** Puts the parts back in service. */
  public void resume() {
    parts.forEach(ManagedPart::resume);
  }

  /** Lets the callers ask again. */
  public void end() {
    for (ManagedPart part : parts) {
      part.suspension = null;
    }
    release();
  }

  /**
   * Returns whether a caller that has counted its hold must not wait, as it is itself waited for.
   */
  boolean admits(@Nullable ManagedPart caller) {
    if (parts.contains(caller)) {
      return true;
    }
    synchronized (this) {
      if (stopped != null) {
        return false;
      }
    }
    // The caller's own hold keeps the parts from being stopped meanwhile.
    return parts.stream().anyMatch(ManagedPart::isUsedByThisThread);
  }

  boolean awaitEnd(ManagedPart wanted) {
    // A part's close() may be waiting for its own job.
    if (!closed && parts.stream().anyMatch(part -> part.isOnThisStack(false))) {
      return false;
    }
    Outcome outcome = await(wanted, Cost.NONE, FOREVER);
    if (outcome == Outcome.INTERRUPTED) {
      throw Failure.of(
          wanted,
          ProblemCode.ACTIVATION_FAILED,
          "The thread was interrupted while this exclusive part was being replaced.");
    }
    return outcome == Outcome.DONE;
  }
}
