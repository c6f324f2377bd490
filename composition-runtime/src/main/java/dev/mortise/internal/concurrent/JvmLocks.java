package dev.mortise.internal.concurrent;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;

/**
 * Asks the JVM who waits for whose monitors and locks. It does not tell that of virtual threads.
 */
final class JvmLocks {
  private static final int LONGEST_CHAIN = 16;

  private JvmLocks() {}

  /**
   * Returns whether a thread waits, with no time limit, for a lock that leads to another thread.
   */
  @SuppressWarnings("deprecation") // threadId() is not in Java 17
  static boolean waitsFor(Thread waiter, Thread owner) {
    if (!isStuck(waiter.getState()) || ModuleLayer.boot().findModule("java.management").isEmpty()) {
      return false;
    }
    long id = waiter.getId();
    for (int i = 0; i < LONGEST_CHAIN && id > 0 && id != owner.getId(); i++) {
      ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(id);
      id = info != null && isStuck(info.getThreadState()) ? info.getLockOwnerId() : -1;
    }
    return id == owner.getId();
  }

  private static boolean isStuck(Thread.State state) {
    return state == Thread.State.BLOCKED || state == Thread.State.WAITING;
  }
}
