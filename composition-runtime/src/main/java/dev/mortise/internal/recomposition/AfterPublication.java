package dev.mortise.internal.recomposition;

import dev.mortise.internal.activation.RecomposedImports;
import dev.mortise.internal.change.Aftermath;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.lifetime.Closing;
import dev.mortise.internal.lifetime.Drain;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What follows a published change, in this order: the parts that stay are recomposed, what they
 * have let go of is closed, and then the parts that have left, as soon as nothing holds them.
 */
final class AfterPublication implements Aftermath {
  final List<Runnable> listeners = new ArrayList<>();

  private final Drain.@Nullable Departure departure;
  private final Set<ManagedPart> leaving;
  private final Map<Instance, Runnable> recompositions = new LinkedHashMap<>();

  // Guarded by this. Another thread may set the last update, if a callback there held it up.
  private final List<Owner> unused;
  private int unfinished;
  private volatile @Nullable Closing closing;

  AfterPublication(ContainerTree tree, Plan plan, UseGraph graph, ChangeView.Built built) {
    leaving = plan.restarts.leaving;
    departure = leaving.isEmpty() ? null : tree.drain().retire(leaving, graph);
    unused = new ArrayList<>(built.discarded());
    for (Plan.Step step : plan.steps.values()) {
      // The parts of a child that is closing may still be using those that leave.
      if (departure != null && step.container.isClosing()) {
        unused.add(0, step.container);
      }
    }
    unfinished = built.updates().size() + 1;
    for (RecomposedImports.Update update : built.updates()) {
      recompositions.put(update.instance(), update.enqueue(this::finishOne));
    }
  }

  /** Adds the instances that were still starting when the change was prepared. */
  void recomposeLater(List<Instance> instances) {
    for (Instance instance : instances) {
      Instance.Recomposer recomposer = instance.recomposer;
      if (recomposer != null && instance.isReady()) {
        recompositions.putIfAbsent(instance, recomposer::catchUp);
      }
    }
  }

  @Override
  public List<Runnable> recompositions() {
    List<Runnable> steps = new ArrayList<>(recompositions.values());
    recompositions.clear();
    steps.add(() -> finishOne(List.of()));
    return steps;
  }

  private void finishOne(List<Owner> letGo) {
    synchronized (this) {
      unused.addAll(letGo);
      if (--unfinished > 0) {
        return;
      }
    }
    if (departure != null) {
      unused.add(departure.releaseStep());
    }
    closing = Closing.start(unused);
    unused.clear();
  }

  @Override
  public List<Runnable> listeners() {
    return listeners;
  }

  @Override
  public void awaitClosing(long nanos) {
    Closing first = closing;
    if (first != null) {
      first.await(nanos);
    }
    Drain.awaitClosing(leaving, nanos);
  }
}
