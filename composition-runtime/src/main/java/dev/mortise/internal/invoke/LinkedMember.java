package dev.mortise.internal.invoke;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.TypeRef;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A constructor, method or field, ready to be used.
 *
 * <p>Reflection is the cheaper way in a cold JVM, but it resolves every member of the kind that the
 * class has. If an unused one names an absent class, a method handle links just the one.
 */
public final class LinkedMember {
  private final Member member;
  private final boolean setsField;
  private final Class<?>[] parameters;
  private final @Nullable AccessibleObject reflected;
  private final @Nullable MethodHandle handle;

  LinkedMember(Member member, boolean setsField) throws ReflectiveOperationException {
    this.member = member;
    this.setsField = setsField;
    List<TypeRef> types = setsField ? List.of(member.type()) : member.parameters();
    parameters = new Class<?>[types.size()];
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = types.get(i).load();
    }
    Class<?> owner = member.owner().load();
    reflected = reflect(owner);
    if (reflected != null && !reflected.trySetAccessible()) {
      throw new IllegalAccessException(
          "Add \"opens "
              + owner.getPackageName()
              + " to dev.mortise.runtime;\" to "
              + owner.getModule());
    }
    handle = reflected == null ? toHandle() : null;
  }

  private @Nullable AccessibleObject reflect(Class<?> owner) throws ReflectiveOperationException {
    try {
      if (member.kind() == Member.Kind.CONSTRUCTOR) {
        return owner.getDeclaredConstructor(parameters);
      }
      return member.kind() == Member.Kind.FIELD
          ? owner.getDeclaredField(member.name())
          : owner.getDeclaredMethod(member.name(), parameters);
    } catch (NoClassDefFoundError unrelatedMember) {
      return null;
    }
  }

  /** Returns a handle that takes the target, unless there is none, and then the arguments. */
  public MethodHandle toHandle() throws ReflectiveOperationException {
    if (reflected instanceof Constructor<?> constructor) {
      return MethodHandles.lookup().unreflectConstructor(constructor).asFixedArity();
    }
    if (reflected instanceof Method method) {
      return MethodHandles.lookup().unreflect(method).asFixedArity();
    }
    if (reflected instanceof Field field) {
      return setsField
          ? MethodHandles.lookup().unreflectSetter(field)
          : MethodHandles.lookup().unreflectGetter(field);
    }
    Class<?> owner = member.owner().load();
    LinkedMember.class.getModule().addReads(owner.getModule());
    MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(owner, MethodHandles.lookup());
    Class<?> type = member.type().load();
    if (member.kind() == Member.Kind.FIELD) {
      if (setsField && member.isStatic()) {
        return lookup.findStaticSetter(owner, member.name(), type);
      }
      return setsField
          ? lookup.findSetter(owner, member.name(), type)
          : member.isStatic()
              ? lookup.findStaticGetter(owner, member.name(), type)
              : lookup.findGetter(owner, member.name(), type);
    }
    MethodType signature = MethodType.methodType(type, parameters);
    if (member.kind() == Member.Kind.CONSTRUCTOR) {
      return lookup.findConstructor(owner, signature).asFixedArity();
    }
    return (member.isStatic()
            ? lookup.findStatic(owner, member.name(), signature)
            : lookup.findVirtual(owner, member.name(), signature))
        .asFixedArity();
  }

  Class<?> parameter(int index) {
    return parameters[index];
  }

  /** Calls, reads or sets the member, and throws what its code threw. */
  @Nullable Object invoke(@Nullable Object target, @Nullable Object[] arguments) throws Throwable {
    if (handle != null) {
      return (target == null || member.isStatic() ? handle : handle.bindTo(target))
          .invokeWithArguments(arguments);
    }
    try {
      if (reflected instanceof Constructor<?> constructor) {
        return constructor.newInstance(arguments);
      }
      if (reflected instanceof Method method) {
        return method.invoke(target, arguments);
      }
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
    Field field = (Field) Objects.requireNonNull(reflected);
    if (setsField) {
      field.set(target, arguments[0]);
      return null;
    }
    return field.get(target);
  }
}
