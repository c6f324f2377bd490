package dev.mortise.internal.recomposition;

import dev.mortise.internal.change.Attempt;
import dev.mortise.internal.change.Coordinator;
import dev.mortise.internal.change.Participant;
import dev.mortise.internal.change.Proposal;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.lifetime.Closing;
import dev.mortise.internal.lifetime.Drain;
import dev.mortise.internal.lifetime.ManagedPart;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A root container and its descendants, which change together. */
final class ContainerTree extends Coordinator {
  /** Held by a change from the end of its constructors until it is published or refused. */
  volatile @Nullable Claim finishing;

  /** The latest time in which exclusive parts were out of service; null once that is over. */
  volatile @Nullable Claim suspension;

  private final AtomicLong revision = new AtomicLong();
  private volatile @Nullable Drain drain;

  @Override
  public long revision() {
    return revision.get();
  }

  void countChange() {
    revision.incrementAndGet();
  }

  @Override
  protected Attempt attempt(List<Participant> participants, Proposal proposal, boolean nested) {
    ChangeView outer = nested ? ChangeView.current(this) : null;
    List<SourceListener> told = new ArrayList<>();
    for (Participant participant : participants) {
      if (participant instanceof SourceListener listener && listener.container.tree == this) {
        told.add(listener);
        if (nested
            && listener.container.isRunning()
            && (outer == null || !outer.hasMade(listener.container))) {
          throw new IllegalStateException(
              "A part that is being built for a change can change only the child containers that it makes, until it has started");
        }
      }
    }
    return Change.begin(this, new Plan(told, proposal), nested);
  }

  /** Made for the first part that leaves, as most hosts start without any. */
  synchronized Drain drain() {
    if (drain == null) {
      drain = new Drain();
    }
    return drain;
  }

  List<ManagedPart> drainingParts() {
    Drain existing = drain;
    return existing == null ? List.of() : existing.parts();
  }

  List<Closing> expireDrain(List<ComposedContainer> containers) {
    Drain existing = drain;
    return existing == null ? List.of() : existing.expire(containers);
  }
}
