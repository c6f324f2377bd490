package dev.mortise.internal.model;

import java.util.List;

/**
 * A constructor, method or field, by name and erased types.
 *
 * @param type a field's type or a method's return type
 */
public record Member(
    Kind kind,
    TypeRef owner,
    String name,
    TypeRef type,
    List<TypeRef> parameters,
    boolean isStatic) {
  /** The kinds of member. */
  public enum Kind {
    CONSTRUCTOR,
    METHOD,
    FIELD
  }
}
