package dev.mortise;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;

/**
 * Captures a generic type for a {@link Contract}: {@code new TypeToken<Handler<Order>>() {}}.
 *
 * @param <T> the captured type
 */
@SuppressWarnings("UnusedTypeParameter") // read by reflection
public abstract class TypeToken<T> {
  final Type type;

  /**
   * Captures the type argument of the subclass.
   *
   * @throws IllegalArgumentException if the subclass gives none
   */
  protected TypeToken() {
    if (!(getClass().getGenericSuperclass() instanceof ParameterizedType parent)
        || parent.getRawType() != TypeToken.class) {
      throw new IllegalArgumentException(
          "Give the type in place: new TypeToken<List<String>>() {}");
    }
    type = parent.getActualTypeArguments()[0];
  }
}
