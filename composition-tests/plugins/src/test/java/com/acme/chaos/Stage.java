package com.acme.chaos;

/** The test's side of the parts: it decides what they do, and takes note of it. */
public interface Stage {
  /** Is called by each constructor, and may throw, hang or call back. */
  Life start(Role role, int version);

  /** One instance that has started. */
  interface Life {
    void reachedBy(Ticket ticket);

    /** Makes a guarded call, and bears with a refusal. */
    void call(Vault vault);

    void close();
  }
}
