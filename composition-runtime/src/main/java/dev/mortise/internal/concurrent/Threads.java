package dev.mortise.internal.concurrent;

import dev.mortise.internal.discovery.HostLoader;

/** Starts Mortise's own threads. */
public final class Threads {
  private Threads() {}

  /** Waits for a thread that is about to end; an interrupt is kept for later. */
  static void joinUninterruptibly(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Starts a daemon that inherits no thread-local and no context loader, either of which may be a
   * plug-in's.
   */
  public static Thread start(String name, Runnable work) {
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setContextClassLoader(HostLoader.current());
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
