package dev.mortise.internal.classloading;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the classes, outside the JDK, that pass through a contract or a member. */
final class Signatures {
  private final Set<Class<?>> seen = new HashSet<>();
  private final Deque<Class<?>> open = new ArrayDeque<>();

  private Signatures() {}

  /** Loads a class without initializing it; null if that fails. */
  static @Nullable Class<?> find(String className, ClassLoader loader) {
    try {
      return Class.forName(className, false, loader);
    } catch (ClassNotFoundException | LinkageError | SecurityException unloadable) {
      return null;
    }
  }

  /**
   * Follows the public and protected members to any depth: a library type brings its own
   * signatures.
   */
  static Set<Class<?>> reachedFrom(@Nullable Class<?> contract) {
    Signatures signatures = new Signatures();
    signatures.add(contract);
    return signatures.follow(true);
  }

  static Set<Class<?>> supertypesOf(Class<?> type) {
    Signatures signatures = new Signatures();
    signatures.add(type);
    Set<Class<?>> types = signatures.follow(false);
    types.remove(type);
    return types;
  }

  /** Returns the types in a member's signature, with their supertypes. */
  static Set<Class<?>> typesIn(Member member) {
    Signatures signatures = new Signatures();
    signatures.addTypesIn(member);
    return signatures.follow(false);
  }

  private Set<Class<?>> follow(boolean withMembers) {
    while (!open.isEmpty()) {
      Class<?> type = open.remove();
      try {
        // Asking for generic types at all costs a cold JVM some twenty classes.
        if (!type.isInterface() || type.getInterfaces().length > 0) {
          add(type.getGenericSuperclass());
          addAll(type.getGenericInterfaces());
        }
        for (Member member : withMembers ? usableDeclaredBy(type) : List.<Member>of()) {
          addTypesIn(member);
        }
      } catch (LinkageError
          | TypeNotPresentException
          | MalformedParameterizedTypeException optionalDependency) {
        // A class that names an absent one is still shared itself.
      }
    }
    return seen;
  }

  private static List<Member> usableDeclaredBy(Class<?> type) {
    List<Member> usable = new ArrayList<>();
    for (Member[] members :
        new Member[][] {
          type.getDeclaredMethods(), type.getDeclaredConstructors(), type.getDeclaredFields()
        }) {
      for (Member member : members) {
        if (isUsable(member.getModifiers())) {
          usable.add(member);
        }
      }
    }
    return usable;
  }

  /**
   * Returns the members, inherited ones too, that another loader's code can use, by name and
   * descriptor; null if they cannot be listed.
   */
  static @Nullable Map<String, Member> usableMembersOf(Class<?> type) {
    Map<String, Member> members = new HashMap<>();
    List<Class<?>> levels = new ArrayList<>(List.of(type, Object.class));
    try {
      for (int i = 0; i < levels.size(); i++) {
        Class<?> level = levels.get(i);
        for (Member member : usableDeclaredBy(level)) {
          if (i == 0 || !(member instanceof Constructor)) {
            members.putIfAbsent(keyOf(member), member);
          }
        }
        levels.addAll(List.of(level.getInterfaces()));
        if (level.getSuperclass() != null) {
          levels.add(level.getSuperclass());
        }
      }
      return members;
    } catch (LinkageError optionalDependency) {
      return null;
    }
  }

  private static String keyOf(Member member) {
    if (member instanceof Field field) {
      return field.getName() + " " + field.getType().descriptorString();
    }
    Class<?> result = member instanceof Method method ? method.getReturnType() : void.class;
    return (member instanceof Method ? member.getName() : "<init>")
        + " "
        + MethodType.methodType(result, ((Executable) member).getParameterTypes())
            .descriptorString();
  }

  /** Returns whether another loader's code can use a class, or that cannot be told. */
  static boolean isUsable(String className, ClassLoader loader) {
    try {
      for (Class<?> type = find(className, loader); type != null; type = type.getEnclosingClass()) {
        if (!isUsable(type.getModifiers())) {
          return false;
        }
      }
      return true;
    } catch (LinkageError absent) {
      return true;
    }
  }

  private static boolean isUsable(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private void addTypesIn(Member member) {
    try {
      if (member instanceof Field field) {
        add(field.getType());
        add(field.getGenericType());
      } else if (member instanceof Executable executable) {
        addAll(executable.getParameterTypes());
        addAll(executable.getExceptionTypes());
        if (member instanceof Method method) {
          add(method.getReturnType());
          add(method.getGenericReturnType());
        }
        addAll(executable.getGenericParameterTypes());
      }
    } catch (LinkageError
        | TypeNotPresentException
        | MalformedParameterizedTypeException optionalDependency) {
      // The erased types, which the JVM checks, have been added.
    }
  }

  private void addAll(Type[] types) {
    for (Type type : types) {
      add(type);
    }
  }

  private void add(@Nullable Type type) {
    if (type instanceof Class<?> plain) {
      if (plain.isArray()) {
        add(plain.getComponentType());
      } else if (plain.getClassLoader() != null
          && plain.getClassLoader() != ClassLoader.getPlatformClassLoader()
          && seen.add(plain)) {
        open.add(plain);
      }
    } else if (type instanceof ParameterizedType generic) {
      add(generic.getRawType());
      addAll(generic.getActualTypeArguments());
    } else if (type instanceof WildcardType wildcard) {
      addAll(wildcard.getUpperBounds());
      addAll(wildcard.getLowerBounds());
    } else if (type instanceof GenericArrayType array) {
      add(array.getGenericComponentType());
    }
  }
}
