package dev.mortise;

import java.util.Map;

/** What an export says about itself. Immutable. */
public interface Metadata {
  /**
   * Returns the entries as plain data, loading no class. Of a {@link MetadataAnnotation}, an enum
   * constant or a class appears as its name, an array as a list and a nested annotation as a map.
   */
  Map<String, Object> asMap();

  /**
   * Returns a typed view, whose members are filled from the entries of the same name ({@code
   * getName()} reads {@code name}). An absent entry takes the annotation's default, the interface's
   * default method, or an empty {@code Optional} or collection. An annotation is filled from its
   * own use, and the container of a repeatable one with all uses in their order.
   *
   * @param <V> the view
   * @param annotationOrInterfaceOrRecord the type of the view
   * @throws CompositionException if an entry is absent without a default, or cannot be converted
   */
  <V> V as(Class<V> annotationOrInterfaceOrRecord);
}
