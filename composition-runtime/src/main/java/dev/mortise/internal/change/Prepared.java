package dev.mortise.internal.change;

/** A change that is ready to be published. Only {@link #freeze} may say no. */
public interface Prepared {
  /** Briefly stops whatever could outdate the plan; returns false if it is outdated already. */
  boolean freeze();

  /** Undoes everything. */
  void abort();

  /** Makes the change visible. Runs no user code. */
  void publish();

  /** Recomposes and closes what the change affects. */
  void settle();

  /** Calls listeners, once the locks are released. */
  void announce();
}
