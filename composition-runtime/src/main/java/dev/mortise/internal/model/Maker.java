package dev.mortise.internal.model;

import org.jspecify.annotations.Nullable;

/** Host code that makes the value of a part in place of a constructor. */
public interface Maker {
  /** Makes a value from the values of the part's imports. */
  @Nullable Object make(@Nullable Object[] imports) throws Exception;
}
