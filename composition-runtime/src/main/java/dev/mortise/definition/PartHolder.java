package dev.mortise.definition;

import dev.mortise.report.Problem;
import java.util.List;
import java.util.Optional;

/**
 * Code outside a container that keeps the objects of parts or the classes of plug-ins, as a DI
 * container does. Implementations must be safe for use by several threads.
 */
public interface PartHolder {
  /**
   * The parts that a change would take away. It is usable only during the call that it is given to.
   */
  interface Departure {
    /**
     * Returns the name and origin of the leaving part whose object this is; empty for any other
     * object.
     */
    Optional<String> partOf(Object object);

    /** Returns whether any of the parts has an instance that will be closed. */
    boolean closesAny();
  }

  /**
   * Returns why some parts must stay; if there is any reason, the change is refused. This is called
   * before anything is built for the change, on its thread, and must not change a container.
   */
  default List<Problem> objections(Departure departure) {
    return List.of();
  }

  /**
   * Clears a plug-in's classes out of caches. This is called when its parts have been closed, and
   * again whenever the host waits for it to unload. It must not keep the loader.
   */
  default void forget(ClassLoader plugin) {}
}
