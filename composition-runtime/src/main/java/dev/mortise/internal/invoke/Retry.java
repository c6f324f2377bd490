package dev.mortise.internal.invoke;

import dev.mortise.internal.concurrent.Publication;

/** Decides whether a read that has failed was overtaken by a change, and is to be made again. */
public final class Retry {
  /**
   * Each further attempt takes a further change, so this is met only by a read that cannot work.
   */
  private static final int MOST_ATTEMPTS = 100;

  private long publications = Publication.count();
  private int attempts = 1;

  /** Must be made before the first attempt reads any state. */
  public Retry() {}

  /** Returns whether there has been a change since the last attempt began. */
  public boolean wasOvertaken() {
    long before = publications;
    publications = Publication.count();
    return publications != before && attempts++ < MOST_ATTEMPTS;
  }

  public boolean wasOvertaken(Failure failure) {
    return failure.isFromRace() && wasOvertaken();
  }

  /** Returns if the read is to be made again, and else throws the failure as a user sees it. */
  public void orThrow(Failure failure) {
    if (!wasOvertaken(failure)) {
      throw failure.toException();
    }
  }
}
