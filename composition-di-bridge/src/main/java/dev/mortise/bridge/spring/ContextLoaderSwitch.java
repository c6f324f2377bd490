package dev.mortise.bridge.spring;

import org.jspecify.annotations.Nullable;

/** Gives this thread a context loader until it is undone. */
final class ContextLoaderSwitch {
  private final @Nullable ClassLoader before = Thread.currentThread().getContextClassLoader();

  /** Switches to a loader, unless that is null. */
  ContextLoaderSwitch(@Nullable ClassLoader loader) {
    Thread.currentThread().setContextClassLoader(loader != null ? loader : before);
  }

  void undo() {
    Thread.currentThread().setContextClassLoader(before);
  }
}
