package dev.mortise.internal.recomposition;

import dev.mortise.internal.change.Coordinator;
import dev.mortise.internal.change.Participant;
import org.jspecify.annotations.Nullable;

/** Tells a container which of its sources has changed. */
final class SourceListener implements Participant {
  private static final int NO_CATALOG = -1;

  final ComposedContainer container;
  final int catalog;
  final @Nullable Batch batch;

  private SourceListener(ComposedContainer container, int catalog, @Nullable Batch batch) {
    this.container = container;
    this.catalog = catalog;
    this.batch = batch;
  }

  static SourceListener ofCatalog(ComposedContainer container, int index) {
    return new SourceListener(container, index, null);
  }

  static SourceListener ofProvider(ComposedContainer container) {
    return new SourceListener(container, NO_CATALOG, null);
  }

  static SourceListener ofBatch(ComposedContainer container, Batch batch) {
    return new SourceListener(container, NO_CATALOG, batch);
  }

  boolean isOfCatalog() {
    return catalog != NO_CATALOG;
  }

  boolean isOfProvider() {
    return !isOfCatalog() && batch == null;
  }

  @Override
  public boolean whenBound(Runnable step) {
    return container.whenBound(step);
  }

  @Override
  public Coordinator coordinator() {
    return container.tree;
  }
}
