package dev.mortise.catalog;

import dev.mortise.definition.PartDefinition;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * A list of parts, which may change. The simplest catalog is a lambda. Implementations must be safe
 * for use by several threads. A container never closes a catalog.
 */
@FunctionalInterface
public interface Catalog {
  /**
   * Returns the current parts. A part that has not changed must be the same object each time, or a
   * container takes it for a replacement.
   */
  List<PartDefinition> parts();

  /** Returns what went wrong outside any part, such as a damaged jar. Containers report it. */
  default List<Problem> problems() {
    return List.of();
  }

  /**
   * Has a listener run after each change, until the result is closed. A catalog that never changes
   * need not override this.
   *
   * <p>A container's listener reads {@link #parts} again and applies the difference at once. If it
   * cannot, it throws {@link ChangeRefusedException}, and the catalog should undo its change. A
   * catalog that wraps another passes the listener on as it is, which keeps a change atomic across
   * several containers.
   */
  default AutoCloseable onChange(Runnable listener) {
    return NoChanges.INSTANCE;
  }

  /** Returns a view of the parts that a predicate accepts. It follows this catalog's changes. */
  default Catalog filter(Predicate<PartDefinition> predicate) {
    return new FilteredCatalog(this, Objects.requireNonNull(predicate, "predicate"));
  }
}
