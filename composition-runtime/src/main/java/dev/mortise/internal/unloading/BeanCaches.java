package dev.mortise.internal.unloading;

import java.beans.Introspector;
import java.util.List;

/**
 * Takes a plug-in's classes out of the introspector's caches, of which each thread group has one.
 */
final class BeanCaches implements Runnable {
  private final List<Class<?>> classes;

  BeanCaches(List<Class<?>> classes) {
    this.classes = classes;
  }

  /** Another group's cache can be reached only from a short-lived thread in that group. */
  @SuppressWarnings("removal") // on Java 17 a daemon group ends with its last thread
  void releaseInOtherGroups() {
    ThreadGroup root = JdkThreads.rootGroup();
    ThreadGroup[] groups = new ThreadGroup[root.activeGroupCount()];
    for (int i = root.enumerate(groups) - 1; i >= 0; i--) {
      if (groups[i] != Thread.currentThread().getThreadGroup() && !groups[i].isDaemon()) {
        Thread thread = new Thread(groups[i], this, "mortise-unloader", 0, false);
        thread.setContextClassLoader(null);
        thread.setDaemon(true);
        thread.start();
      }
    }
  }

  @Override
  public void run() {
    for (Class<?> type : classes) {
      Introspector.flushFromCaches(type);
    }
  }
}
