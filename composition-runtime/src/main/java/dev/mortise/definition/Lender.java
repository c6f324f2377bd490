package dev.mortise.definition;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Supplies an object that another container manages, and tells what its importers must know of it.
 * Give one to {@code Registration.toBorrowed}, in an export provider. If that registration is also
 * {@code scoped}, the object lives shorter than a shared part, which may then import only a {@code
 * Provider} of it. Implementations must be safe for use by several threads.
 *
 * @param <T> the type of the object
 */
public interface Lender<T> extends Supplier<T> {
  /**
   * Does in advance whatever takes the other container's locks, such as creating a lazy singleton.
   * This is called before the first part that imports the object is built, while no other thread
   * waits for that part. What it throws is ignored.
   */
  default void prepare() {}

  /**
   * Returns the object's place among the lent ones in a collection; the lowest comes first.
   *
   * @param value null if the importer gets it later, as from a {@code Lazy}
   */
  @SuppressWarnings("exports") // JSpecify is needed only to compile
  default long rank(@Nullable T value) {
    return 0;
  }

  /**
   * Returns whether a single import takes a part in place of the object, although that is asked
   * first.
   */
  default boolean givesWayTo(PartDefinition part) {
    return false;
  }
}
