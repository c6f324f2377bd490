package dev.mortise.container;

import org.jspecify.annotations.Nullable;

/** The right to build something, which other threads wait for. */
final class Claim {
  private final Activation holder;
  private volatile boolean released;

  /** Whether a thread that would otherwise deadlock may go ahead as if the claim were its own. */
  boolean lendable;

  volatile boolean contended;

  Claim(Activation holder, boolean lendable) {
    this.holder = holder;
    this.lendable = lendable;
  }

  /** Returns null once the claim is released. */
  @Nullable Activation holder() {
    return released ? null : holder;
  }

  void release() {
    released = true;
    if (contended) {
      Waits.wakeAll();
    }
  }
}
