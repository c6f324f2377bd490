package dev.mortise.container;

import dev.mortise.internal.change.Coordinator;
import dev.mortise.internal.change.Participant;
import org.jspecify.annotations.Nullable;

/** Tells a container which of its sources has changed. */
final class Signal implements Participant {
  private static final int NO_CATALOG = -1;

  final Home home;
  final int catalog;
  final @Nullable CompositionBatch batch;

  private Signal(Home home, int catalog, @Nullable CompositionBatch batch) {
    this.home = home;
    this.catalog = catalog;
    this.batch = batch;
  }

  static Signal ofCatalog(Home home, int index) {
    return new Signal(home, index, null);
  }

  static Signal ofProvider(Home home) {
    return new Signal(home, NO_CATALOG, null);
  }

  static Signal ofBatch(Home home, CompositionBatch batch) {
    return new Signal(home, NO_CATALOG, batch);
  }

  boolean isFromCatalog() {
    return catalog != NO_CATALOG;
  }

  boolean isFromProvider() {
    return !isFromCatalog() && batch == null;
  }

  @Override
  public Coordinator coordinator() {
    return home.family;
  }
}
