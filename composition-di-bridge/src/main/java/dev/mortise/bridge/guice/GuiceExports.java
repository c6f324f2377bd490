package dev.mortise.bridge.guice;

import com.google.inject.Injector;
import dev.mortise.bridge.DiExports;
import java.util.Objects;

/** The bridge in one direction: from a Guice injector to Mortise. */
public final class GuiceExports {
  private GuiceExports() {}

  /**
   * Returns the explicit bindings of an injector and its ancestors as exports. The elements of a
   * {@code Multibinder} are exported under their element type, and the entries of a {@code
   * MapBinder} under their string keys. Listing creates nothing, each binding keeps its scope, and
   * Mortise closes none. The result is safe for use by several threads.
   */
  public static DiExports of(Injector injector) {
    return DiExports.of(new GuiceAdapter(Objects.requireNonNull(injector, "injector"), key -> {}));
  }
}
