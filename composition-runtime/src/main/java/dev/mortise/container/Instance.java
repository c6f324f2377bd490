package dev.mortise.container;

import dev.mortise.internal.model.PartExport;
import org.jspecify.annotations.Nullable;

/** One object of a part, from the moment someone starts to build it until it is closed. */
final class Instance extends Owner {
  /** How far the instance has come. */
  enum Phase {
    CLAIMED,
    STARTED,
    /** Its imports are set, and its callbacks wait for the rest of its cycle. */
    WIRED,
    /** It is whole, and its publication waits for its cycle or for a change. */
    NOTIFIED
  }

  final Cell cell;
  final @Nullable Scope scope;

  /** Held by the building thread, for an instance that others may wait for. */
  final @Nullable Claim claim;

  /** Written by the building thread; others go by {@link #isReady}, which publishes the rest. */
  Phase phase = Phase.CLAIMED;

  private volatile boolean ready;

  @Nullable Object value;
  @Nullable Linkage linkage;

  /** The order of completion, for those with something to close. */
  long sequence;

  /** Whether the container closes the value. */
  boolean closesValue;

  /** Whether a new instance is retained though it may have nothing to close. */
  boolean retained;

  /** Whether it was built for a change that had not been published. */
  boolean provisional;

  /** Whether a fixed import holds the bare object, which no later interceptor can reach. */
  boolean importedBare;

  /** While it is built: the depth of the outermost unfinished instance that it refers to. */
  int depth;

  /** While it is built: the gate of its cycle, if its thread entered that for it. */
  @Nullable Object gate;

  /** For a decorator, the object to wrap. */
  @Nullable Object decorated;

  /** For a decorator, the one around it, which goes first even if nothing retains it. */
  volatile @Nullable Instance outerDecorator;

  volatile @Nullable Recomposition recomposition;
  volatile @Nullable Object @Nullable [] wrappers;

  // Guarded by the cell.
  @Nullable Instance olderInCell;
  @Nullable Instance youngerInCell;

  Instance(Cell cell, Owner owner, @Nullable Scope scope, @Nullable Claim claim) {
    super(owner);
    this.cell = cell;
    this.scope = scope;
    this.claim = claim;
  }

  boolean isNew() {
    return claim == null;
  }

  boolean isReady() {
    return ready;
  }

  void setReady() {
    ready = true;
  }

  /** Returns the object. It is gone if a change has overtaken the caller. */
  Object object() {
    Object object = value;
    if (object == null) {
      throw Failure.left(cell);
    }
    return object;
  }

  /**
   * Returns the object as importers of an offer receive it: inside its interceptors, if it has any.
   */
  Object exported(PartExport offer) {
    Interception interception = cell.home.interception;
    return interception == null ? object() : interception.wrap(this, offer);
  }

  boolean wasHandedOutAs(Object object) {
    @Nullable Object[] proxies = wrappers;
    for (int i = 0; proxies != null && i < proxies.length; i++) {
      if (proxies[i] == object) {
        return true;
      }
    }
    return value == object;
  }

  /** Asks from another thread: the lock orders this with the builder's {@link #link}. */
  synchronized boolean isUnfinished() {
    return !isComplete();
  }

  boolean hasAnythingToClose() {
    return closesValue || hasChildren();
  }

  @Override
  boolean mustBeKept() {
    return claim != null || closesValue || retained || recomposition != null;
  }

  @Override
  boolean isComplete() {
    return ready || phase == Phase.NOTIFIED;
  }

  @Override
  boolean isFixedImporter() {
    return true;
  }

  @Override
  void onLinked() {
    if (isNew()) {
      cell.register(this, false);
    }
  }

  @Override
  void onUnlinked() {
    cell.unregister(this);
  }

  @Override
  void closeItself() {
    Instance outer = outerDecorator;
    if (outer != null) {
      outer.close();
    }
    Object object = value;
    Linkage code = linkage;
    if (parent instanceof Keeper keeper && !isNew() && !(ready && keeper.isClosed())) {
      keeper.forget(cell, this);
    }
    cell.unregister(this);
    if (closesValue && object != null && code != null) {
      code.destroy(object, isComplete(), cell);
    }
    value = null;
    linkage = null;
    // A volatile write costs more than the test.
    if (wrappers != null || recomposition != null) {
      wrappers = null;
      recomposition = null;
    }
    decorated = null;
  }
}
