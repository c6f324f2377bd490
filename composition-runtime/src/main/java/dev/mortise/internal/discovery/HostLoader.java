package dev.mortise.internal.discovery;

import dev.mortise.internal.model.IsolatedLoader;

/** Finds the application's class loader. */
public final class HostLoader {
  private HostLoader() {}

  /**
   * Returns the context loader, which in a Spring Boot jar or a web application is not the
   * system's.
   */
  public static ClassLoader current() {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    // Host code that a plug-in calls must not take that plug-in for the host.
    while (loader instanceof IsolatedLoader) {
      loader = loader.getParent();
    }
    return loader != null ? loader : HostLoader.class.getClassLoader();
  }
}
