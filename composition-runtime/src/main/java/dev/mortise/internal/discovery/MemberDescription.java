package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.StringJoiner;

/**
 * A constructor, method or field.
 *
 * @param modifiers as in the source, where the members of a Kotlin object are not static
 * @param type the generic type of a field or of a method's result
 */
record MemberDescription(
    Member erased,
    int modifiers,
    TypeRef type,
    List<AnnotationData> annotations,
    List<ParameterDescription> parameters) {
  static final int BRIDGE = 0x40;
  static final int SYNTHETIC = 0x1000;

  /** Marks a field that Kotlin declares nullable. No class file has this modifier. */
  static final int NULLABLE = 1 << 16;

  /** Marks the primary constructor of a Kotlin class. */
  static final int PRIMARY = 1 << 17;

  boolean is(int modifier) {
    return (modifiers & modifier) != 0;
  }

  boolean isStatic() {
    return is(Modifier.STATIC);
  }

  MemberDescription withModifiers(int others) {
    return new MemberDescription(erased, others, type, annotations, parameters);
  }

  MemberDescription withAnnotations(List<AnnotationData> others) {
    return new MemberDescription(erased, modifiers, type, others, parameters);
  }

  MemberDescription withParameters(List<ParameterDescription> others) {
    return new MemberDescription(erased, modifiers, type, annotations, others);
  }

  String name() {
    return erased.name();
  }

  Member.Kind kind() {
    return erased.kind();
  }

  /** Returns what tells this member from the others of its class. */
  String signature() {
    return erased.name() + erased.parameters();
  }

  /** Returns the member in words. */
  String site() {
    if (kind() == Member.Kind.FIELD) {
      return "field " + name();
    }
    StringJoiner text = new StringJoiner(", ", callName() + "(", ")");
    for (ParameterDescription parameter : parameters) {
      text.add(
          parameter.type().simpleName()
              + (parameter.name().isEmpty() ? "" : " " + parameter.name()));
    }
    return text.toString();
  }

  /** Returns one of the parameters in words. */
  String site(int index) {
    if (parameters.size() == 1) {
      return site();
    }
    String name = parameters.get(index).name();
    return "parameter "
        + (name.isEmpty() ? String.valueOf(index + 1) : name)
        + " of "
        + callName()
        + "(...)";
  }

  private String callName() {
    return kind() == Member.Kind.CONSTRUCTOR ? erased.owner().simpleName() : name();
  }
}
