package dev.mortise.container;

import dev.mortise.Live;

/**
 * Keeps one instance of each non-shared export of a {@link Live}, so that members keep their
 * instances.
 */
final class LiveMembers extends Keeper {
  LiveMembers(Owner parent) {
    super(parent);
  }
}
