package dev.mortise.internal.model;

import dev.mortise.report.Origin;

/**
 * What the other stages need to know of a plug-in's class loader. It is a class because every
 * proxied call tests for it, and a failed test for an interface is slow.
 */
public abstract class IsolatedLoader extends ClassLoader {
  static {
    registerAsParallelCapable();
  }

  protected IsolatedLoader(String name, ClassLoader host) {
    super(name, host);
  }

  /** Returns the loader that this one takes a class from, possibly itself. Loads nothing. */
  public abstract ClassLoader sourceOf(String className);

  /** Returns whether the change that takes the plug-in away has been published. */
  public abstract boolean hasLeft();

  /** Returns the plug-in's id and file. */
  public abstract Origin origin();

  /** Returns a part that is made of this plug-in's classes, as containers are to get it. */
  public abstract Part supply(Part declared);

  /** Puts off the plug-in's clean-up until the matching {@link #release}. */
  public abstract void retain();

  /** Ends a {@link #retain}. */
  public abstract void release();
}
