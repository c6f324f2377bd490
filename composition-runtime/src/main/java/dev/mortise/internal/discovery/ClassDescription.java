package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.TypeRef;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What both readers tell of a class. Most classes are no parts, so details are read on demand. */
interface ClassDescription {
  TypeRef type();

  int modifiers();

  /** Returns whether the class is nested and not static, so that it may need an outer instance. */
  boolean isInner();

  /** Returns the Java release that the class file needs; 0 if the class is loaded. */
  int javaRelease();

  /** Returns the type variables in order, each with its bounds. */
  Map<String, List<TypeRef>> variables();

  /** Returns the generic superclass, or null if that is {@code Object}. */
  @Nullable TypeRef superclass();

  List<TypeRef> interfaces();

  List<AnnotationData> annotations();

  /** Returns the declared fields and methods that carry an annotation, or whose parameters do. */
  List<MemberDescription> annotatedMembers();

  /** Returns all declared members of a kind, bridge methods included. */
  List<MemberDescription> members(Member.Kind kind);

  /** Returns the static field that holds the only instance of a Kotlin object, or null. */
  default @Nullable Member instanceField() {
    return null;
  }

  /** Returns what the source says in vain, and no member shows. */
  default List<String> warnings() {
    return List.of();
  }

  /** Returns the default values of an annotation type. */
  Map<String, Object> defaults();
}
