package dev.mortise.internal.lifetime;

import dev.mortise.Live;

/**
 * Keeps one instance of each non-shared export of a {@link Live}, so that members keep their
 * instances.
 */
public final class LiveMembers extends OnePerPartOwner {
  public LiveMembers(Owner parent) {
    super(parent);
  }
}
