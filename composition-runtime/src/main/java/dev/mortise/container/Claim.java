package dev.mortise.container;

import org.jspecify.annotations.Nullable;

/** The right to build something, which other threads wait for. */
final class Claim {
  volatile @Nullable Activation holder;

  /** Whether a thread that would otherwise deadlock may go ahead as if the claim were its own. */
  volatile boolean lendable;

  volatile boolean contended;

  Claim(Activation holder, boolean lendable) {
    this.holder = holder;
    this.lendable = lendable;
  }

  void release() {
    holder = null;
    if (contended) {
      Waits.wakeAll();
    }
  }
}
