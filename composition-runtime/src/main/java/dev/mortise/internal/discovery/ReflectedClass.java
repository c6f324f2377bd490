package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.TypeRef;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Describes a loaded class by reflection. */
final class ReflectedClass implements ClassDescription {
  private final Class<?> type;
  private @Nullable List<AnnotationData> annotations;
  private @Nullable List<MemberDescription> annotatedMembers;

  ReflectedClass(Class<?> type) {
    this.type = type;
  }

  @Override
  public TypeRef type() {
    return TypeRef.of(type);
  }

  @Override
  public int modifiers() {
    return type.getModifiers();
  }

  @Override
  public boolean isInner() {
    return type.isAnonymousClass()
        || (type.getEnclosingClass() != null && !Modifier.isStatic(type.getModifiers()));
  }

  @Override
  public int javaRelease() {
    return 0;
  }

  @Override
  public Map<String, List<TypeRef>> variables() {
    Map<String, List<TypeRef>> variables = new LinkedHashMap<>();
    for (TypeVariable<?> variable : type.getTypeParameters()) {
      variables.put(variable.getName(), refs(variable.getBounds()));
    }
    return variables;
  }

  @Override
  public @Nullable TypeRef superclass() {
    Type superclass = type.getGenericSuperclass();
    return superclass == null || superclass == Object.class ? null : TypeRef.of(superclass);
  }

  @Override
  public List<TypeRef> interfaces() {
    return refs(type.getGenericInterfaces());
  }

  @Override
  public List<AnnotationData> annotations() {
    if (annotations == null) {
      annotations = data(type.getDeclaredAnnotations());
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
    for (Field field : type.getDeclaredFields()) {
      if (field.getDeclaredAnnotations().length > 0) {
        members.add(describe(field));
      }
    }
    for (Method method : type.getDeclaredMethods()) {
      boolean annotated = method.getDeclaredAnnotations().length > 0;
      for (Annotation[] onParameter : method.getParameterAnnotations()) {
        annotated |= onParameter.length > 0;
      }
      if (annotated) {
        members.add(describe(method));
      }
    }
    return members;
  }

  @Override
  public List<MemberDescription> members(Member.Kind kind) {
    List<MemberDescription> members = new ArrayList<>();
    if (kind == Member.Kind.FIELD) {
      for (Field field : type.getDeclaredFields()) {
        members.add(describe(field));
      }
    } else {
      for (Executable executable :
          kind == Member.Kind.METHOD ? type.getDeclaredMethods() : type.getDeclaredConstructors()) {
        members.add(describe(executable));
      }
    }
    return members;
  }

  @Override
  public Map<String, Object> defaults() {
    Map<String, Object> defaults = new TreeMap<>();
    for (Method method : type.getDeclaredMethods()) {
      if (method.getDefaultValue() != null) {
        defaults.put(method.getName(), plain(method.getDefaultValue()));
      }
    }
    return defaults;
  }

  private MemberDescription describe(Field field) {
    Member erased =
        new Member(
            Member.Kind.FIELD,
            type(),
            field.getName(),
            TypeRef.of(field.getType()),
            List.of(),
            Modifier.isStatic(field.getModifiers()));
    return new MemberDescription(
        erased,
        field.getModifiers(),
        TypeRef.of(field.getGenericType()),
        data(field.getDeclaredAnnotations()),
        List.of());
  }

  MemberDescription describe(Executable executable) {
    List<ParameterDescription> parameters = new ArrayList<>();
    // A Parameter drops the type arguments in a record's compact constructor from a newer compiler.
    Type[] generic = executable.getGenericParameterTypes();
    boolean complete = generic.length == executable.getParameterCount();
    for (Parameter parameter : executable.getParameters()) {
      parameters.add(
          new ParameterDescription(
              parameter.isNamePresent() ? parameter.getName() : "",
              TypeRef.of(complete ? generic[parameters.size()] : parameter.getParameterizedType()),
              data(parameter.getDeclaredAnnotations())));
    }
    List<TypeRef> erasedParameters = refs(executable.getParameterTypes());
    List<AnnotationData> annotations = data(executable.getDeclaredAnnotations());
    int modifiers = executable.getModifiers();
    if (executable instanceof Method method) {
      Member erased =
          new Member(
              Member.Kind.METHOD,
              type(),
              method.getName(),
              TypeRef.of(method.getReturnType()),
              erasedParameters,
              Modifier.isStatic(modifiers));
      return new MemberDescription(
          erased, modifiers, TypeRef.of(method.getGenericReturnType()), annotations, parameters);
    }
    TypeRef nothing = TypeRef.of(void.class);
    return new MemberDescription(
        new Member(Member.Kind.CONSTRUCTOR, type(), "<init>", nothing, erasedParameters, false),
        modifiers,
        nothing,
        annotations,
        parameters);
  }

  private static List<TypeRef> refs(Type[] types) {
    List<TypeRef> refs = new ArrayList<>();
    for (Type each : types) {
      refs.add(TypeRef.of(each));
    }
    return refs;
  }

  private static List<AnnotationData> data(Annotation[] annotations) {
    List<AnnotationData> data = new ArrayList<>();
    for (Annotation annotation : annotations) {
      data.add(data(annotation));
    }
    return data;
  }

  static AnnotationData data(Annotation annotation) {
    Map<String, Object> values = new TreeMap<>();
    for (Method member : annotation.annotationType().getDeclaredMethods()) {
      if (Modifier.isAbstract(member.getModifiers())) {
        values.put(member.getName(), plain(valueOf(annotation, member)));
      }
    }
    return new AnnotationData(TypeRef.of(annotation.annotationType()), values);
  }

  /**
   * Goes through the proxy's handler where it can, as that needs no access to the annotation type.
   */
  private static Object valueOf(Object annotation, Method member) {
    try {
      if (Proxy.isProxyClass(annotation.getClass())) {
        return Proxy.getInvocationHandler(annotation).invoke(annotation, member, null);
      }
      member.trySetAccessible();
      return member.invoke(annotation);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalArgumentException("Cannot read " + member, e);
    }
  }

  private static Object plain(Object value) {
    if (value.getClass().isArray()) {
      List<Object> elements = new ArrayList<>();
      for (int i = 0; i < Array.getLength(value); i++) {
        elements.add(plain(Array.get(value, i)));
      }
      return elements;
    }
    if (value instanceof Annotation nested) {
      return data(nested);
    }
    return value instanceof Enum<?> constant
        ? constant.name()
        : value instanceof Class<?> named ? named.getTypeName() : value;
  }
}
