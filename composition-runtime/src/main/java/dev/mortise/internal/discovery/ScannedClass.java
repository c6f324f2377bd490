package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.TypeRef;
import io.github.classgraph.*;
import io.github.classgraph.ClassMemberInfo;
import io.github.classgraph.Resource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Describes a class from its bytecode. It is usable only while its scan is open. */
final class ScannedClass implements ClassDescription {
  /** Class file version 45 is Java 1.1. */
  private static final int VERSION_OFFSET = 44;

  private final ClassInfo info;
  private final ClassLoader loader;
  private final TypeRef type;

  // ClassGraph works these out anew each time, and several steps ask.
  private @Nullable Boolean inner;
  private @Nullable List<MemberDescription> constructors;
  private @Nullable List<MemberDescription> annotatedMembers;
  private @Nullable List<AnnotationData> annotations;

  ScannedClass(ClassInfo info, ClassLoader loader) {
    this.info = info;
    this.loader = loader;
    this.type = TypeRef.named(info.getName(), loader);
  }

  @Override
  public TypeRef type() {
    return type;
  }

  @Override
  public int modifiers() {
    return info.getModifiers();
  }

  @Override
  public boolean isInner() {
    inner = inner != null ? inner : !info.isStatic() && info.isInnerClass();
    return inner;
  }

  @Override
  public int javaRelease() {
    return info.getClassfileMajorVersion() - VERSION_OFFSET;
  }

  @Override
  public Map<String, List<TypeRef>> variables() {
    ClassTypeSignature signature = info.getTypeSignature();
    if (signature == null) {
      return Map.of();
    }
    Map<String, List<TypeRef>> variables = new LinkedHashMap<>();
    for (TypeParameter parameter : signature.getTypeParameters()) {
      List<TypeRef> bounds = new ArrayList<>();
      if (parameter.getClassBound() != null) {
        bounds.add(ref(parameter.getClassBound()));
      }
      for (TypeSignature bound : parameter.getInterfaceBounds()) {
        bounds.add(ref(bound));
      }
      variables.put(parameter.getName(), bounds);
    }
    return variables;
  }

  @Override
  public @Nullable TypeRef superclass() {
    ClassTypeSignature signature = info.getTypeSignature();
    TypeRef superclass = null;
    if (signature != null && signature.getSuperclassSignature() != null) {
      superclass = ref(signature.getSuperclassSignature());
    } else if (info.getSuperclass() != null) {
      superclass = TypeRef.named(info.getSuperclass().getName(), loader);
    }
    return superclass == null || superclass.is(TypeRef.OBJECT.name) ? null : superclass;
  }

  @Override
  public List<TypeRef> interfaces() {
    List<TypeRef> interfaces = new ArrayList<>();
    ClassTypeSignature signature = info.getTypeSignature();
    if (signature != null) {
      for (TypeSignature each : signature.getSuperinterfaceSignatures()) {
        interfaces.add(ref(each));
      }
    } else {
      for (ClassInfo each : info.getInterfaces().directOnly()) {
        interfaces.add(TypeRef.named(each.getName(), loader));
      }
    }
    return interfaces;
  }

  @Override
  public List<AnnotationData> annotations() {
    if (annotations == null) {
      annotations = data(info.getAnnotationInfo(), WrittenAnnotations.OF_CLASS);
    }
    return annotations;
  }

  @Override
  public List<MemberDescription> annotatedMembers() {
    if (annotatedMembers == null) {
      annotatedMembers = findAnnotatedMembers();
    }
    return annotatedMembers;
  }

  private List<MemberDescription> findAnnotatedMembers() {
    List<MemberDescription> members = new ArrayList<>();
    for (FieldInfo field : info.getDeclaredFieldInfo()) {
      if (!field.getAnnotationInfo().isEmpty()) {
        members.add(describe(field));
      }
    }
    for (MethodInfo method : info.getDeclaredMethodInfo()) {
      if (!method.getAnnotationInfo().isEmpty() || hasAnnotatedParameter(method)) {
        members.add(describe(method));
      }
    }
    return members;
  }

  private static boolean hasAnnotatedParameter(MethodInfo method) {
    if (method.getTypeDescriptorStr().startsWith("()")) {
      return false;
    }
    for (MethodParameterInfo parameter : method.getParameterInfo()) {
      if (!parameter.getAnnotationInfo().isEmpty()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public List<MemberDescription> members(Member.Kind kind) {
    if (kind != Member.Kind.CONSTRUCTOR) {
      return findMembers(kind);
    }
    constructors = constructors != null ? constructors : findMembers(kind);
    return constructors;
  }

  private List<MemberDescription> findMembers(Member.Kind kind) {
    List<MemberDescription> members = new ArrayList<>();
    if (kind == Member.Kind.FIELD) {
      for (FieldInfo field : info.getDeclaredFieldInfo()) {
        members.add(describe(field));
      }
    } else {
      for (MethodInfo method :
          kind == Member.Kind.METHOD
              ? info.getDeclaredMethodInfo()
              : info.getDeclaredConstructorInfo()) {
        members.add(describe(method));
      }
    }
    return members;
  }

  @Override
  public Map<String, Object> defaults() {
    return values(info.getAnnotationDefaultParameterValues());
  }

  private MemberDescription describe(FieldInfo field) {
    Member erased =
        new Member(
            Member.Kind.FIELD,
            type,
            field.getName(),
            ref(field.getTypeDescriptor()),
            List.of(),
            field.isStatic());
    return new MemberDescription(
        erased,
        field.getModifiers(),
        ref(field.getTypeSignatureOrTypeDescriptor()),
        data(field.getAnnotationInfo(), field),
        List.of());
  }

  private MemberDescription describe(MethodInfo method) {
    if (method.getTypeDescriptorStr().equals("()V") && method.isConstructor()) {
      // By far the most common member, and one that needs no parsing.
      TypeRef nothing = TypeRef.of(void.class);
      Member erased =
          new Member(Member.Kind.CONSTRUCTOR, type, method.getName(), nothing, List.of(), false);
      return new MemberDescription(
          erased,
          method.getModifiers(),
          nothing,
          data(method.getAnnotationInfo(), method),
          List.of());
    }
    List<TypeRef> erasedParameters = new ArrayList<>();
    List<ParameterDescription> parameters = new ArrayList<>();
    for (MethodParameterInfo parameter : method.getParameterInfo()) {
      erasedParameters.add(ref(parameter.getTypeDescriptor()));
      parameters.add(
          new ParameterDescription(
              Objects.requireNonNullElse(parameter.getName(), ""),
              ref(parameter.getTypeSignatureOrTypeDescriptor()),
              data(parameter.getAnnotationInfo())));
    }
    Member erased =
        new Member(
            method.isConstructor() ? Member.Kind.CONSTRUCTOR : Member.Kind.METHOD,
            type,
            method.getName(),
            ref(method.getTypeDescriptor().getResultType()),
            erasedParameters,
            method.isStatic());
    return new MemberDescription(
        erased,
        method.getModifiers(),
        ref(method.getTypeSignatureOrTypeDescriptor().getResultType()),
        data(method.getAnnotationInfo(), method),
        parameters);
  }

  private TypeRef ref(TypeSignature signature) {
    if (signature instanceof ClassRefTypeSignature named) {
      List<List<TypeArgument>> nested = named.getSuffixTypeArguments();
      List<TypeRef> arguments = new ArrayList<>();
      for (TypeArgument argument :
          nested.isEmpty() ? named.getTypeArguments() : nested.get(nested.size() - 1)) {
        arguments.add(
            switch (argument.getWildcard()) {
              case NONE -> ref(argument.getTypeSignature());
              case ANY -> TypeRef.WILDCARD;
              case EXTENDS ->
                  TypeRef.compound(TypeRef.Kind.EXTENDS, ref(argument.getTypeSignature()));
              case SUPER -> TypeRef.compound(TypeRef.Kind.SUPER, ref(argument.getTypeSignature()));
            });
      }
      return TypeRef.named(named.getFullyQualifiedClassName(), loader).withArguments(arguments);
    }
    if (signature instanceof ArrayTypeSignature array) {
      return TypeRef.compound(TypeRef.Kind.ARRAY, ref(array.getNestedType()));
    }
    if (signature instanceof TypeVariableSignature variable) {
      return TypeRef.variable(variable.getName());
    }
    return TypeRef.of(((BaseTypeSignature) signature).getType());
  }

  private List<AnnotationData> data(AnnotationInfoList annotations, ClassMemberInfo member) {
    return annotations.isEmpty()
        ? List.of()
        : data(annotations, member.getName().concat(member.getTypeDescriptorStr()));
  }

  private List<AnnotationData> data(AnnotationInfoList annotations, String element) {
    return annotations.isEmpty() ? List.of() : new Sorted(data(annotations), element);
  }

  /** Annotations as ClassGraph gives them: sorted, and with no two alike. */
  @SuppressWarnings("serial") // it is never serialized
  final class Sorted extends ArrayList<AnnotationData> {
    private final String element;

    private Sorted(List<AnnotationData> annotations, String element) {
      super(annotations);
      this.element = element;
    }

    /** Reads the class file again, so it is for the few places where order matters. */
    List<AnnotationData> asWritten() {
      try (Resource classFile = info.getResource()) {
        return new WrittenAnnotations(classFile.load(), loader).of(element);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private List<AnnotationData> data(AnnotationInfoList annotations) {
    if (annotations.isEmpty()) {
      return List.of();
    }
    List<AnnotationData> data = new ArrayList<>();
    for (AnnotationInfo annotation : annotations.directOnly()) {
      data.add(data(annotation));
    }
    return data;
  }

  private AnnotationData data(AnnotationInfo annotation) {
    return new AnnotationData(
        TypeRef.named(annotation.getName(), loader), values(annotation.getParameterValues(false)));
  }

  private Map<String, Object> values(List<AnnotationParameterValue> members) {
    Map<String, Object> values = new TreeMap<>();
    for (AnnotationParameterValue member : members) {
      values.put(member.getName(), plain(member.getValue()));
    }
    return values;
  }

  private Object plain(Object value) {
    if (value.getClass().isArray()) {
      List<Object> elements = new ArrayList<>();
      for (int i = 0; i < Array.getLength(value); i++) {
        elements.add(plain(Array.get(value, i)));
      }
      return elements;
    }
    if (value instanceof AnnotationInfo nested) {
      return data(nested);
    }
    return value instanceof AnnotationEnumValue constant
        ? constant.getValueName()
        : value instanceof AnnotationClassRef named ? named.getName() : value;
  }
}
