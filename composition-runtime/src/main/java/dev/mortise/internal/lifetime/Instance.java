package dev.mortise.internal.lifetime;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Linkage;
import org.jspecify.annotations.Nullable;

/** One object of a part, from the moment someone starts to build it until it is closed. */
public final class Instance extends Owner {
  /** How far the instance has come. */
  public enum Phase {
    CLAIMED,
    STARTED,
    /** Its imports are set, and its callbacks wait for the rest of its cycle. */
    WIRED,
    /** It is whole, and its publication waits for its cycle or for a change. */
    NOTIFIED
  }

  /** What keeps an instance's {@code recompose = true} imports up to date. */
  public interface Recomposer {
    /** Sets the imports to what the published binding calls for. */
    void catchUp();

    /** Returns the claim that a thread holds while it sets them. */
    Claim setting();
  }

  public final ManagedPart part;
  public final @Nullable Scope scope;

  /** Held by the building thread, for an instance that others may wait for. */
  public final @Nullable Claim claim;

  /** Written by the building thread; others go by {@link #isReady}, which publishes the rest. */
  public Phase phase = Phase.CLAIMED;

  private volatile boolean ready;

  public @Nullable Object value;
  public @Nullable Linkage linkage;

  /** The order of completion, for those with something to close. */
  public long sequence;

  /** Whether the container closes the value. */
  public boolean closesValue;

  /** Whether a new instance is retained though it may have nothing to close. */
  public boolean retained;

  /** While it is built: the depth of the outermost unfinished instance that it refers to. */
  public int depth;

  /** While it is built: the gate of its cycle, if its thread entered that for it. */
  public @Nullable Object gate;

  /** For a decorator, the object to wrap. */
  public @Nullable Object decorated;

  /** For a decorator, the one around it, which goes first even if nothing retains it. */
  public volatile @Nullable Instance outerDecorator;

  public volatile @Nullable Recomposer recomposer;

  /** For each export, the proxy that stands for the object, if there is one. */
  public volatile @Nullable Object @Nullable [] proxies;

  // Guarded by the list that it is in.
  @Nullable InstanceList list;
  @Nullable Instance olderOfPart;
  @Nullable Instance youngerOfPart;

  public Instance(ManagedPart part, Owner owner, @Nullable Scope scope, @Nullable Claim claim) {
    super(owner);
    this.part = part;
    this.scope = scope;
    this.claim = claim;
  }

  public boolean isNew() {
    return claim == null;
  }

  public boolean isReady() {
    return ready;
  }

  /** Lets other threads have it. */
  public void makeReady() {
    ready = true;
    if (claim != null) {
      claim.release();
    }
  }

  /** Returns the object. It is gone if a change has overtaken the caller. */
  public Object object() {
    Object object = value;
    if (object == null) {
      throw Failure.left(part);
    }
    return object;
  }

  public boolean wasHandedOutAs(Object object) {
    @Nullable Object[] known = proxies;
    for (int i = 0; known != null && i < known.length; i++) {
      if (known[i] == object) {
        return true;
      }
    }
    return value == object;
  }

  /** Asks from another thread: the lock orders this with the builder's {@link #link}. */
  public synchronized boolean isUnfinished() {
    return !isComplete();
  }

  /**
   * Returns whether it, or one of its owners, has left or was given up, and only waits to be
   * closed.
   */
  boolean isOnItsWayOut() {
    for (Owner owner = this; owner != null; owner = owner.parent) {
      if (owner.isWithdrawn()
          || (owner instanceof Instance instance && instance.part.holds.isRetired())) {
        return true;
      }
    }
    return false;
  }

  /** Also makes way for another instance, at once, so that no one waits for this to be closed. */
  @Override
  public void withdraw() {
    super.withdraw();
    unlist();
    if (claim != null) {
      claim.release();
    }
  }

  private void unlist() {
    if (parent instanceof OnePerPartOwner owner && !isNew() && !(ready && owner.isClosed())) {
      owner.forget(part, this);
    }
    part.unregister(this);
  }

  public boolean hasAnythingToClose() {
    return closesValue || hasChildren();
  }

  @Override
  public boolean mustBeKept() {
    return claim != null || closesValue || retained || recomposer != null;
  }

  @Override
  boolean isComplete() {
    return ready || phase == Phase.NOTIFIED;
  }

  @Override
  public boolean isFixedImporter() {
    return true;
  }

  @Override
  void onLinked() {
    if (isNew()) {
      part.register(this, false);
    }
  }

  @Override
  void onUnlinked() {
    part.unregister(this);
  }

  @Override
  @Nullable ManagedPart codeToClose() {
    Recomposer recomposing = recomposer;
    return closesValue || (recomposing != null && recomposing.setting().isHeld()) ? part : null;
  }

  @Override
  protected void closeItself() {
    Recomposer recomposing = recomposer;
    if (recomposing != null
        && recomposing.setting().take(null, Claim.Cost.SMALL, part.container.closeLimitNanos())
            == Claim.Outcome.DONE) {
      // No callback is running now, and none begins on a closed instance.
      recomposing.setting().handOver();
    }
    Object object = value;
    Linkage code = linkage;
    unlist();
    if (closesValue && object != null && code != null) {
      code.destroy(object, isComplete(), part);
    }
    value = null;
    linkage = null;
    // A volatile write costs more than the test.
    if (proxies != null || recomposer != null) {
      proxies = null;
      recomposer = null;
    }
    decorated = null;
  }
}
