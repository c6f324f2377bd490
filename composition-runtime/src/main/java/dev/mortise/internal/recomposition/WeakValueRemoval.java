package dev.mortise.internal.recomposition;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.report.ChangeRefusedException;

/** Takes collected weak values out of a container, on a thread of its own: that is a change. */
final class WeakValueRemoval extends Claim implements Runnable {
  private final ComposedContainer container;
  private final long deadline = System.nanoTime() + MOMENT_NANOS;

  WeakValueRemoval(ComposedContainer container) {
    super(Worker.STARTING);
    this.container = container;
  }

  /** Readers wait for the first moment only, as another change may be in the way. */
  void awaitBriefly() {
    await(null, Cost.NONE, deadline - System.nanoTime());
  }

  @Override
  public void run() {
    adopt();
    try {
      SourceListener.ofBatch(container, Batch.EMPTY).run();
    } catch (ChangeRefusedException stillImported) {
      // The next change tries again.
    } finally {
      release();
    }
  }
}
