package dev.mortise.internal.lifetime;

import dev.mortise.internal.binding.PartRuntime;
import dev.mortise.internal.concurrent.Poller;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Closes the parts that have left, once no call or hold can reach them (rule 24). */
public final class Drain extends Poller.Check implements Runnable {
  /** The parts that have left in one change. */
  public final class Departure {
    private final Set<ManagedPart> parts;
    private final UseGraph graph;
    private final long time = System.nanoTime();

    // Guarded by the drain.
    private final Set<ManagedPart> expired = new HashSet<>();

    private boolean dropped;

    private Departure(Collection<ManagedPart> parts, UseGraph graph) {
      this.parts = new LinkedHashSet<>(parts);
      this.graph = graph;
    }

    /**
     * Returns a step for a {@link Closing}, which says that everything else has let go of these
     * parts. Until then they count as held: for twice the limit, as a callback that hangs may use
     * up the first.
     */
    public Owner releaseStep() {
      return new ClosingStep(
          () -> {
            synchronized (Drain.this) {
              dropped = true;
            }
            run();
          });
    }

    private boolean isInUse(ManagedPart part, long now) {
      return part.closing != null
          || (!expired.contains(part)
              && ((!dropped && now - time < 2 * part.container.closeLimitNanos())
                  || (part.holds.count() != 0
                      && now - time < part.container.settings.drainLimit())));
    }
  }

  /** Guarded by this; the oldest first. A later one may have parts that an earlier one uses. */
  private final List<Departure> departures = new ArrayList<>();

  public Drain() {}

  /**
   * Takes over parts that are in no published state.
   *
   * @param graph what they used when they left
   */
  public synchronized Departure retire(Collection<ManagedPart> parts, UseGraph graph) {
    Departure departure = new Departure(parts, graph);
    for (ManagedPart part : parts) {
      if (part.binding().part.loader instanceof IsolatedLoader plugin) {
        plugin.retain();
      }
      part.holds.retire(this);
    }
    if (!parts.isEmpty()) {
      departures.add(departure);
      Poller.WATCHDOG.add(this);
    }
    return departure;
  }

  /** Returns the parts that have left, and are not closed yet. */
  public synchronized List<ManagedPart> parts() {
    List<ManagedPart> parts = new ArrayList<>();
    for (Departure departure : departures) {
      parts.addAll(departure.parts);
    }
    return parts;
  }

  /** Ends the wait for the parts of some containers that close; returns what is being closed. */
  public List<Closing> expire(Collection<? extends ManagedContainer> containers) {
    List<ManagedPart> parts = new ArrayList<>();
    synchronized (this) {
      for (Departure departure : departures) {
        for (ManagedPart part : departure.parts) {
          if (containers.contains(part.container)) {
            departure.expired.add(part);
            parts.add(part);
          }
        }
      }
    }
    run();
    return closingsOf(parts);
  }

  /** Waits for those of some parts that are being closed, though not for those still in use. */
  public static void awaitClosing(Collection<ManagedPart> parts, long nanos) {
    for (Closing closing : closingsOf(parts)) {
      closing.await(nanos);
    }
  }

  private static List<Closing> closingsOf(Collection<ManagedPart> parts) {
    Set<Closing> closings = new LinkedHashSet<>();
    for (ManagedPart part : parts) {
      closings.add(part.closing);
    }
    closings.remove(null);
    return new ArrayList<>(closings);
  }

  @Override
  protected boolean check(long now) {
    run();
    synchronized (this) {
      return !departures.isEmpty();
    }
  }

  /** Starts closing what is due. No code of a part runs on the calling thread. */
  @Override
  public void run() {
    List<Closing> due = new ArrayList<>(0);
    List<ManagedPart> cutOff = new ArrayList<>(0);
    synchronized (this) {
      long now = System.nanoTime();
      Set<PartRuntime> inUse = new HashSet<>();
      for (Departure departure : departures) {
        // What is due in one departure keeps open what it uses in later ones, as if it were held.
        List<ManagedPart> parts = new ArrayList<>(departure.parts);
        parts.removeIf(part -> !inUse.contains(part) && !departure.isInUse(part, now));
        inUse.addAll(departure.graph.reachedByCallsTo(parts));
        parts = new ArrayList<>(departure.parts);
        parts.removeIf(inUse::contains);
        if (!parts.isEmpty()) {
          inUse.addAll(departure.graph.reachedByCallsTo(parts));
          due.add(closingOf(departure, parts, cutOff));
        }
      }
    }
    for (ManagedPart part : cutOff) {
      reportCutOff(part);
    }
    due.forEach(Closing::start);
  }

  static void reportCutOff(ManagedPart part) {
    part.container.reportClosing(
        part.problem(
            ProblemCode.DRAIN_LIMIT,
            "It has left, and is closed although a call or a hold() on it has not ended within the drain limit of "
                + TimeUnit.NANOSECONDS.toMillis(part.container.settings.drainLimit())
                + " ms."));
  }

  private Closing closingOf(
      Departure departure, List<ManagedPart> parts, List<ManagedPart> cutOff) {
    List<Instance> instances = new ArrayList<>();
    long waited = System.nanoTime() - departure.time;
    for (ManagedPart part : parts) {
      if (part.holds.count() != 0
          && waited >= part.container.settings.drainLimit()
          && !departure.expired.contains(part)) {
        cutOff.add(part);
      }
      instances.addAll(part.shut());
    }
    CloseOrder.sort(instances, departure.graph);
    List<Owner> steps = new ArrayList<>(instances);
    steps.add(new UnloadStep(departure, parts));
    Closing closing = new Closing(steps);
    parts.forEach(part -> part.closing = closing);
    return closing;
  }

  /**
   * The last step of closing parts. Unloading a plug-in can run its code, such as a JDBC driver's.
   */
  private final class UnloadStep extends Owner {
    private final Departure departure;
    private final List<ManagedPart> parts;

    /** The loader of each part that has one of its own, which was retained once for each. */
    private final Map<ManagedPart, IsolatedLoader> plugins = new LinkedHashMap<>();

    UnloadStep(Departure departure, List<ManagedPart> parts) {
      super(null);
      this.departure = departure;
      this.parts = parts;
      for (ManagedPart part : parts) {
        if (part.binding().part.loader instanceof IsolatedLoader plugin) {
          plugins.put(part, plugin);
        }
      }
    }

    @Override
    @Nullable ManagedPart codeToClose() {
      for (Map.Entry<ManagedPart, IsolatedLoader> each : plugins.entrySet()) {
        if (each.getValue().releaseMayBlock()) {
          return each.getKey();
        }
      }
      return null;
    }

    @Override
    protected void closeItself() {
      parts.forEach(ManagedPart::forget);
      plugins.values().forEach(IsolatedLoader::release);
    }

    @Override
    protected void onClosed() {
      synchronized (Drain.this) {
        parts.forEach(departure.parts::remove);
        departures.removeIf(each -> each.parts.isEmpty());
      }
      run();
    }
  }
}
