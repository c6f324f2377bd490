package dev.mortise.internal.invoke;

import dev.mortise.internal.discovery.HostLoader;
import dev.mortise.internal.model.IsolatedLoader;
import org.jspecify.annotations.Nullable;

/** Runs a part's code under its own context class loader. */
public final class ContextLoader {
  private ContextLoader() {}

  /**
   * Switches to a plug-in's loader, or out of one for the host's code; returns the loader to
   * restore.
   */
  public static @Nullable ClassLoader enter(@Nullable ClassLoader partLoader) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    if (partLoader instanceof IsolatedLoader) {
      thread.setContextClassLoader(partLoader);
    } else if (before instanceof IsolatedLoader) {
      // A thread that the host starts here would otherwise keep the calling plug-in loaded.
      thread.setContextClassLoader(HostLoader.current());
    }
    return before;
  }

  public static void exit(@Nullable ClassLoader before) {
    Thread thread = Thread.currentThread();
    if (thread.getContextClassLoader() != before) {
      thread.setContextClassLoader(before);
    }
  }
}
