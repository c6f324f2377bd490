package dev.mortise.internal.model;

import dev.mortise.report.Origin;

/** What the other stages need to know of a plug-in's class loader. */
public interface IsolatedLoader {
  /** Returns the loader that this one takes a class from, possibly itself. Loads nothing. */
  ClassLoader sourceOf(String className);

  /** Returns whether the plug-in has left, or is leaving in the change under way. */
  boolean isLeaving();

  /** Returns the plug-in's id and file. */
  Origin origin();

  /** Puts off the plug-in's clean-up until the matching {@link #release}. */
  void retain();

  /** Ends a {@link #retain}. */
  void release();
}
