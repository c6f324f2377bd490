package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A class of Kotlin's, with what its compiler has spread over several members put together again.
 */
final class KotlinClass extends RewrittenClass {
  private final AnnotationData annotation;
  private @Nullable KotlinMetadata metadata;

  KotlinClass(ClassDescription compiled, AnnotationData annotation, Descriptions descriptions) {
    super(compiled, descriptions);
    this.annotation = annotation;
  }

  private KotlinMetadata metadata() {
    if (metadata == null) {
      metadata = KotlinMetadata.read(annotation);
    }
    return metadata;
  }

  private @Nullable KotlinClass relative(String name) {
    return descriptions.find(TypeRef.named(name, type().loader)) instanceof KotlinClass other
        ? other
        : null;
  }

  /** Returns the class of a companion, which has the companion's fields. */
  private @Nullable KotlinClass outer() {
    int end = type().name.lastIndexOf('$');
    return end > 0 && metadata().isCompanion ? relative(type().name.substring(0, end)) : null;
  }

  private @Nullable KotlinClass companion() {
    return metadata().companion.isEmpty()
        ? null
        : relative(type().name + "$" + metadata().companion);
  }

  @Override
  public @Nullable Member instanceField() {
    KotlinClass outer = outer();
    if (outer != null) {
      return new Member(
          Member.Kind.FIELD, outer.type(), outer.metadata().companion, type(), List.of(), true);
    }
    return metadata().isObject
        ? new Member(Member.Kind.FIELD, type(), "INSTANCE", type(), List.of(), true)
        : null;
  }

  /** Leaves out the overloads that stand for default values. */
  @Override
  List<MemberDescription> declaredConstructors() {
    List<MemberDescription> all = compiled.members(Member.Kind.CONSTRUCTOR);
    List<MemberDescription> declared = new ArrayList<>();
    for (MemberDescription constructor : all) {
      KotlinMetadata.Callable source =
          constructor.is(MemberDescription.SYNTHETIC) ? null : declarationOf(constructor, all);
      if (source != null) {
        declared.add(described(withAnnotationsOfAccessor(constructor, all), source));
      }
    }
    return declared.isEmpty() ? all : declared;
  }

  /**
   * One that takes a value class is private, and a synthetic one with a marker has its annotations.
   */
  private static MemberDescription withAnnotationsOfAccessor(
      MemberDescription constructor, List<MemberDescription> all) {
    List<TypeRef> types = constructor.erased().parameters();
    for (MemberDescription other :
        constructor.is(Modifier.PRIVATE) ? all : List.<MemberDescription>of()) {
      if (other.is(MemberDescription.SYNTHETIC)
          && other.parameters().size() == types.size() + 1
          && other.erased().parameters().subList(0, types.size()).equals(types)) {
        List<ParameterDescription> parameters = new ArrayList<>();
        for (ParameterDescription parameter : constructor.parameters()) {
          parameters.add(
              parameter.annotations().isEmpty()
                  ? parameter.with(other.parameters().get(parameters.size()).annotations())
                  : parameter);
        }
        return constructor
            .withParameters(parameters)
            .withAnnotations(
                constructor.annotations().isEmpty()
                    ? other.annotations()
                    : constructor.annotations());
      }
    }
    return constructor;
  }

  private KotlinMetadata.@Nullable Callable declarationOf(
      MemberDescription member, List<MemberDescription> all) {
    int alike = 0;
    for (MemberDescription other : all) {
      if (!other.is(MemberDescription.SYNTHETIC)
          && other.name().equals(member.name())
          && other.parameters().size() == member.parameters().size()) {
        alike++;
      }
    }
    return metadata().declarationOf(member.erased(), alike > 1);
  }

  private static MemberDescription described(
      MemberDescription member, KotlinMetadata.Callable source) {
    List<ParameterDescription> parameters = new ArrayList<>();
    for (KotlinMetadata.Parameter declared : source.parameters()) {
      ParameterDescription parameter = member.parameters().get(parameters.size());
      parameters.add(
          new ParameterDescription(
              declared.name(), parameter.type(), parameter.annotations(), declared.absence()));
    }
    return member
        .withParameters(parameters)
        .withModifiers(member.modifiers() | (source.primary() ? MemberDescription.PRIMARY : 0));
  }

  @Override
  List<MemberDescription> rewrite() {
    // Nearly all classes of Kotlin's end here, before their metadata is read.
    if (compiled.annotatedMembers().isEmpty() && !type().name.contains("$")) {
      return List.of();
    }
    List<MemberDescription> members = new ArrayList<>();
    KotlinClass companion = companion();
    boolean companionIsPart =
        companion != null
            && descriptions.lists(companion.type())
            && new Candidates(descriptions).isPart(companion);
    for (MemberDescription member : withProperties(companion)) {
      if (member.kind() == Member.Kind.METHOD) {
        if (!(companionIsPart && member.isStatic())) {
          addFunction(member, members);
        }
      } else if (!(companionIsPart && isImportOfCompanion(member))) {
        members.add(asConstructorProperty(member));
      }
    }
    KotlinClass outer = outer();
    for (MemberDescription field :
        outer == null ? List.<MemberDescription>of() : outer.withProperties(this)) {
      if (isImportOfCompanion(field)) {
        members.add(field);
      }
    }
    if (outer != null || metadata().isObject) {
      members.replaceAll(member -> member.withModifiers(member.modifiers() & ~Modifier.STATIC));
    }
    return members;
  }

  private boolean isImportOfCompanion(MemberDescription member) {
    return member.kind() == Member.Kind.FIELD
        && member.isStatic()
        && (Effects.of(member.annotations(), descriptions) & (Effects.IMPORT | Effects.INJECT))
            != 0;
  }

  /**
   * Leaves out the copies that the compiler makes: {@code copy}, and overloads for default values.
   */
  private void addFunction(MemberDescription method, List<MemberDescription> members) {
    if (metadata().isData
        && method.name().matches("copy(-.*)?")
        && method.annotations().isEmpty()) {
      return;
    }
    KotlinMetadata.Callable source = declarationOf(method, compiled.members(Member.Kind.METHOD));
    if (source != null) {
      members.add(described(method, source));
    } else if (!isOverloadForDefaults(method)) {
      members.add(method);
    }
  }

  private boolean isOverloadForDefaults(MemberDescription method) {
    return compiled.annotatedMembers().stream()
        .anyMatch(
            other ->
                other.name().equals(method.name())
                    && other.parameters().size() > method.parameters().size()
                    && other.annotations().equals(method.annotations()));
  }

  /**
   * An annotation on a constructor's {@code val} or {@code var} may be on the parameter, the field
   * or both.
   */
  private MemberDescription asConstructorProperty(MemberDescription field) {
    for (int i = 0; i < constructors().size() && !field.isStatic(); i++) {
      List<ParameterDescription> parameters = constructors().get(i).parameters();
      for (int index = 0;
          constructors().get(i).is(MemberDescription.PRIMARY) && index < parameters.size();
          index++) {
        ParameterDescription parameter = parameters.get(index);
        if (parameter.name().equals(field.name())
            && (field.is(Modifier.FINAL) || !importsAlone(field, parameter))) {
          return passToParameter(field, i, index);
        }
      }
    }
    return field;
  }

  private boolean importsAlone(MemberDescription field, ParameterDescription parameter) {
    return (Effects.of(field.annotations(), descriptions)
            & ~Effects.of(parameter.annotations(), descriptions)
            & (Effects.IMPORT | Effects.INJECT))
        != 0;
  }

  /** Returns the annotated members, with what their properties say, a companion's included. */
  private List<MemberDescription> withProperties(@Nullable KotlinClass companion) {
    List<MemberDescription> members = new ArrayList<>(Wiring.inOrder(compiled));
    addProperties(this, members);
    if (companion != null) {
      addProperties(companion, members);
    }
    return members;
  }

  private void addProperties(KotlinClass declarer, List<MemberDescription> members) {
    for (KotlinMetadata.Property property : declarer.metadata().properties) {
      List<AnnotationData> own = new ArrayList<>();
      for (MemberDescription carrier : declarer.compiled.annotatedMembers()) {
        if (carrier.name().equals(property.carrier())) {
          own.addAll(Annotations.asWritten(carrier.annotations()));
        }
      }
      boolean taken = false;
      for (int i = 0; i < members.size(); i++) {
        if (belongsTo(members.get(i), property, declarer)) {
          members.set(i, withProperty(members.get(i), property, own));
          taken = true;
        }
      }
      for (MemberDescription field :
          taken || own.isEmpty()
              ? List.<MemberDescription>of()
              : compiled.members(Member.Kind.FIELD)) {
        if (belongsTo(field, property, declarer)) {
          members.add(withProperty(field, property, own));
        }
      }
    }
  }

  private boolean belongsTo(
      MemberDescription member, KotlinMetadata.Property property, KotlinClass declarer) {
    return member.kind() == Member.Kind.FIELD
        ? member.name().equals(property.field())
            && (declarer == this
                ? metadata().companion.isEmpty() || !member.isStatic()
                : member.isStatic())
        : member.parameters().size() < 2
            && property.accessors().get(member.parameters().size()).equals(member.name());
  }

  private static MemberDescription withProperty(
      MemberDescription member, KotlinMetadata.Property property, List<AnnotationData> own) {
    MemberDescription result = member;
    if (!own.isEmpty()) {
      List<AnnotationData> all = new ArrayList<>(Annotations.asWritten(member.annotations()));
      own.stream().filter(each -> !member.annotations().contains(each)).forEach(all::add);
      result = result.withAnnotations(all);
    }
    if (!property.nullable()) {
      return result;
    }
    List<ParameterDescription> parameters = new ArrayList<>();
    for (ParameterDescription parameter : member.parameters()) {
      parameters.add(
          new ParameterDescription(
              property.name(), parameter.type(), parameter.annotations(), PartImport.Absence.NULL));
    }
    return result
        .withParameters(parameters)
        .withModifiers(member.modifiers() | MemberDescription.NULLABLE);
  }
}
