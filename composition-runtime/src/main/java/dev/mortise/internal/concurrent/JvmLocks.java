package dev.mortise.internal.concurrent;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Asks the JVM who waits for whose monitors and locks. */
final class JvmLocks {
  private static final int LONGEST_CHAIN = 16;

  private JvmLocks() {}

  /**
   * Returns whether a thread waits, with no time limit, for a lock that leads to another thread.
   * The JVM does not tell that of virtual threads.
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

  /** Returns the reentrant lock that any thread waits for with no time limit, or null. */
  static @Nullable AbstractQueuedSynchronizer lockAwaitedBy(Thread waiter) {
    return waiter.getState() == Thread.State.WAITING
            && LockSupport.getBlocker(waiter) instanceof AbstractQueuedSynchronizer lock
            && lock.getClass().getEnclosingClass() == ReentrantLock.class
        ? lock
        : null;
  }

  /** Such a lock names no owner, but lets only that thread ask about its conditions. */
  static boolean isHeldByThisThread(AbstractQueuedSynchronizer lock) {
    try {
      boolean unused = lock.hasWaiters(lock.new ConditionObject());
      return true;
    } catch (IllegalMonitorStateException ofAnotherThread) {
      return false;
    }
  }

  private static boolean isStuck(Thread.State state) {
    return state == Thread.State.BLOCKED || state == Thread.State.WAITING;
  }
}
