package dev.mortise.bridge.guice;

import dev.mortise.bridge.DiBridge;

/** The two directions of one injector's bridge. */
record GuiceSession(GuiceAdapter adapter, DiBridge bridge) {}
