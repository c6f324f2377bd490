package dev.mortise.container;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The lock of a family's changes. A change builds parts, so it may wait for a constructor on
 * another thread; if that constructor then waited for this lock, neither would ever go on.
 */
final class FamilyLock extends ReentrantLock {
  private static final long serialVersionUID = 1L;
  private static final long MILLIS_BETWEEN_LOOKS = 10;

  /**
   * Takes the lock, or returns false if its holder waits for a part that this thread is building.
   * The holder then stands still until that part has started.
   */
  boolean lockUnlessAwaited() {
    Activation building = Activation.current();
    if (building == null) {
      super.lock();
      return true;
    }
    boolean interrupted = false;
    try {
      while (true) {
        try {
          if (tryLock(MILLIS_BETWEEN_LOOKS, TimeUnit.MILLISECONDS)) {
            return true;
          }
        } catch (InterruptedException e) {
          interrupted = true;
        }
        Thread holder = getOwner();
        if (holder != null && Waits.waitsFor(holder, building)) {
          return false;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void lock() {
    if (!lockUnlessAwaited()) {
      throw new IllegalStateException(
          "A change is waiting for the part that this thread is building, so that part cannot make another change until it has started");
    }
  }
}
