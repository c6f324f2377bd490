package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A class as its source has it, where the compiler has copied or moved annotations. The work is put
 * off until members are asked for, as most classes are no parts.
 */
abstract class RewrittenClass implements ClassDescription {
  final ClassDescription compiled;
  final Descriptions descriptions;

  private final List<String> warnings = new ArrayList<>(0);
  private @Nullable List<MemberDescription> members;
  private @Nullable List<MemberDescription> constructors;

  RewrittenClass(ClassDescription compiled, Descriptions descriptions) {
    this.compiled = compiled;
    this.descriptions = descriptions;
  }

  /** Returns the constructors of the source, with their own annotations. */
  abstract List<MemberDescription> declaredConstructors();

  /** Returns the annotated fields and methods, and may change the parameters of constructors. */
  abstract List<MemberDescription> rewrite();

  final List<MemberDescription> constructors() {
    if (constructors == null) {
      constructors = new ArrayList<>(declaredConstructors());
    }
    return constructors;
  }

  final void warn(String warning) {
    warnings.add(warning);
  }

  /**
   * Gives a constructor's parameter what the field that it fills says about importing.
   *
   * @return the field with the annotations that remain its own
   */
  final MemberDescription passToParameter(MemberDescription field, int constructor, int index) {
    MemberDescription taker = constructors().get(constructor);
    List<ParameterDescription> parameters = new ArrayList<>(taker.parameters());
    List<AnnotationData> own = parameters.get(index).annotations();
    List<AnnotationData> passed = new ArrayList<>(own);
    List<AnnotationData> kept = new ArrayList<>();
    boolean exports = (Effects.of(field.annotations(), descriptions) & Effects.EXPORT) != 0;
    for (AnnotationData annotation :
        exports ? Annotations.asWritten(field.annotations()) : field.annotations()) {
      int effects = Effects.of(annotation, descriptions);
      if ((effects & (Effects.OF_IMPORT | Effects.INJECT)) == 0
          || (exports && (effects & Effects.NAME) != 0)) {
        kept.add(annotation);
      } else if (effects != Effects.INJECT && !own.contains(annotation)) {
        if ((claimOf(List.of(annotation)) & claimOf(own)) == 0) {
          passed.add(annotation);
        } else {
          warn(
              "@"
                  + annotation.type().simpleName()
                  + " on "
                  + field.site()
                  + " has no effect, as "
                  + taker.site(index)
                  + " says otherwise; keep one.");
        }
      }
    }
    parameters.set(index, parameters.get(index).with(passed));
    constructors().set(constructor, taker.withParameters(parameters));
    return field.withAnnotations(kept);
  }

  /** Returns what some annotations decide about an import. */
  private int claimOf(List<AnnotationData> annotations) {
    int claim = Effects.of(annotations, descriptions);
    for (AnnotationData annotation : annotations) {
      claim |= annotation.text("name").isEmpty() ? 0 : Effects.NAME;
    }
    return claim & Effects.OF_IMPORT;
  }

  @Override
  public final List<MemberDescription> annotatedMembers() {
    if (members == null) {
      members = rewrite();
    }
    return members;
  }

  @Override
  public final List<MemberDescription> members(Member.Kind kind) {
    if (kind != Member.Kind.CONSTRUCTOR) {
      return compiled.members(kind);
    }
    annotatedMembers();
    return constructors();
  }

  @Override
  public final List<String> warnings() {
    annotatedMembers();
    return warnings;
  }

  @Override
  public final TypeRef type() {
    return compiled.type();
  }

  @Override
  public final int modifiers() {
    return compiled.modifiers();
  }

  @Override
  public final boolean isInner() {
    return compiled.isInner();
  }

  @Override
  public final int javaRelease() {
    return compiled.javaRelease();
  }

  @Override
  public final Map<String, List<TypeRef>> variables() {
    return compiled.variables();
  }

  @Override
  public final @Nullable TypeRef superclass() {
    return compiled.superclass();
  }

  @Override
  public final List<TypeRef> interfaces() {
    return compiled.interfaces();
  }

  @Override
  public final List<AnnotationData> annotations() {
    return compiled.annotations();
  }

  @Override
  public final Map<String, Object> defaults() {
    return compiled.defaults();
  }
}
