package dev.mortise.internal.recomposition;

import dev.mortise.internal.activation.RecomposedImports;
import dev.mortise.internal.change.Aftermath;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.lifetime.CloseOrder;
import dev.mortise.internal.lifetime.Closing;
import dev.mortise.internal.lifetime.Drain;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Closes all that was built for a change that is not going to be published, and then starts again
 * what was stopped for it.
 */
final class AfterRefusal implements Aftermath {
  private final Set<ManagedPart> unpublished;
  private final Closing closing;
  private final List<ExclusiveParts> suspended;

  AfterRefusal(
      ContainerTree tree,
      Set<ManagedPart> unpublished,
      UseGraph graph,
      ChangeView.Built built,
      List<ExclusiveParts> suspended) {
    this.suspended = suspended;
    this.unpublished = unpublished;
    List<Owner> owners = new ArrayList<>(built.discarded());
    for (RecomposedImports.Update update : built.updates()) {
      owners.addAll(update.built());
    }
    Set<Instance> instances = new LinkedHashSet<>(built.tentative());
    for (ManagedPart part : unpublished) {
      instances.addAll(part.shut());
    }
    owners.forEach(Owner::withdraw);
    instances.forEach(Instance::withdraw);
    List<Instance> finished = new ArrayList<>(instances);
    // One that is still being built finds the change over, and closes itself.
    finished.removeIf(Instance::isUnfinished);
    CloseOrder.sort(finished, graph);
    owners.addAll(finished);
    for (ComposedContainer child : built.children()) {
      owners.addAll(child.stop());
    }
    owners.add(tree.drain().retire(unpublished, graph).releaseStep());
    for (ExclusiveParts parts : suspended) {
      parts.resumeAfter(owners);
    }
    // A container ends by unsubscribing, which must not happen within the turn.
    closing =
        built.children().isEmpty() && suspended.isEmpty()
            ? Closing.start(owners)
            : new Closing(owners).startAfter(List.of());
  }

  @Override
  public List<Runnable> recompositions() {
    return suspended.stream().flatMap(parts -> parts.restartSteps().stream()).toList();
  }

  @Override
  public void awaitClosing(long nanos) {
    closing.await(nanos);
    Drain.awaitClosing(unpublished, nanos);
  }
}
