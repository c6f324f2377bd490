package dev.mortise.config;

import dev.mortise.internal.logging.Log;
import dev.mortise.internal.values.Hints;
import dev.mortise.internal.values.Mistake;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads {@code member.property.property@Class}, through public members only. */
final class StaticMembers {
  private StaticMembers() {}

  static Object read(String reference, Types types) {
    int at = reference.indexOf('@');
    Class<?> owner = types.load(reference.substring(at + 1)).load();
    String[] path = reference.substring(0, at).split("\\.", -1);
    Object value = step(owner, null, path[0].strip());
    for (int i = 1; i < path.length; i++) {
      value = step(value.getClass(), value, path[i].strip());
    }
    return value;
  }

  private static Object step(Class<?> type, @Nullable Object target, String name) {
    Map<String, Member> members = new HashMap<>();
    collect(type, target, members);
    Member member = members.get(name);
    if (member == null) {
      throw new Mistake(
          type.getName()
              + " has no public "
              + (target == null ? "static member" : "property")
              + " \""
              + name
              + "\"."
              + Hints.nearest(name, members.keySet()));
    }
    String subject = "\"" + name + "\" of " + type.getName();
    Object value;
    try {
      value = member instanceof Field field ? field.get(target) : ((Method) member).invoke(target);
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw new Mistake(
          subject + " threw " + Log.describe(e.getCause() == null ? e : e.getCause()));
    } catch (IllegalAccessException e) {
      throw new Mistake(subject + " cannot be read: " + Log.describe(e));
    }
    if (value == null) {
      throw new Mistake(subject + " is null.");
    }
    return value;
  }

  /** An object's class is often closed to us, though the interface that has its getter is not. */
  private static void collect(Class<?> type, @Nullable Object target, Map<String, Member> members) {
    for (Field field : type.getFields()) {
      if (fits(field, target) && (field.canAccess(target) || field.trySetAccessible())) {
        members.putIfAbsent(field.getName(), field);
      }
    }
    for (Method method : type.getMethods()) {
      if (fits(method, target)
          && method.getParameterCount() == 0
          && method.getReturnType() != void.class
          && (method.canAccess(target) || method.trySetAccessible())) {
        members.putIfAbsent(method.getName(), method);
        members.putIfAbsent(propertyOf(method.getName(), "get"), method);
        members.putIfAbsent(propertyOf(method.getName(), "is"), method);
      }
    }
    if (target != null) {
      List<Class<?>> parents = new ArrayList<>(List.of(type.getInterfaces()));
      if (type.getSuperclass() != null) {
        parents.add(type.getSuperclass());
      }
      parents.forEach(parent -> collect(parent, target, members));
    }
  }

  private static boolean fits(Member member, @Nullable Object target) {
    return Modifier.isStatic(member.getModifiers()) == (target == null);
  }

  /** Returns the property that an accessor stands for, or its name if it lacks the prefix. */
  static String propertyOf(String method, String prefix) {
    int start = prefix.length();
    if (!method.startsWith(prefix)
        || method.length() == start
        || !Character.isUpperCase(method.charAt(start))) {
      return method;
    }
    return method.length() > start + 1 && Character.isUpperCase(method.charAt(start + 1))
        ? method.substring(start)
        : Character.toLowerCase(method.charAt(start)) + method.substring(start + 1);
  }
}
