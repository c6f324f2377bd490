package dev.mortise.bridge.guice;

import dev.mortise.bridge.DiBridge;

/** The two directions of one injector's bridge. */
record GuiceSession(GuiceAdapter adapter, DiBridge bridge) {
  /** A binding of its own, as an eager part may import what itself needs the session. */
  record Started() {}

  Started startEagerParts() {
    try {
      bridge.container().startEagerParts();
      return new Started();
    } catch (RuntimeException e) {
      bridge.close();
      throw e;
    }
  }
}
