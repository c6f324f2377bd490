package dev.mortise.internal.model;

import dev.mortise.definition.PartHolder;
import dev.mortise.report.Origin;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What the other stages need to know of a plug-in's class loader. It is a class because every
 * proxied call tests for it, and a failed test for an interface is slow. It is a {@link
 * URLClassLoader} because that is where class path scanners look for jars.
 */
public abstract class IsolatedLoader extends URLClassLoader {
  static {
    registerAsParallelCapable();
  }

  /** Who is to forget the plug-in's classes when it has left. */
  public final Set<PartHolder> holders = ConcurrentHashMap.newKeySet(0);

  protected IsolatedLoader(String name, ClassLoader host) {
    super(name, new URL[0], host);
  }

  /** Returns the loader that this one takes a class from, possibly itself. Loads nothing. */
  public abstract ClassLoader sourceOf(String className);

  /**
   * Returns another plug-in of the catalog that has a class which this one cannot load, or null.
   */
  public abstract @Nullable Origin neighbourWith(String className);

  /** Returns whether the change that takes the plug-in away has been published. */
  public abstract boolean hasLeft();

  /** Returns the plug-in's id and file. */
  public abstract Origin origin();

  /** Returns a part that is made of this plug-in's classes, as containers are to get it. */
  public abstract Part supply(Part declared);

  /** Puts off the plug-in's clean-up until the matching {@link #release}. */
  public abstract void retain();

  /**
   * Returns whether {@link #release} may run code that is not Mortise's or the JDK's, or wait for
   * it.
   */
  public abstract boolean releaseMayBlock();

  /** Ends a {@link #retain}. */
  public abstract void release();
}
