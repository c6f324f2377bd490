package dev.mortise.internal.model;

import java.util.Map;

/** Decides when two symbolic types agree (rules 1 to 3). */
public final class TypeMatching {
  private TypeMatching() {}

  /** Returns whether both name one class, defined by one loader. Arguments are ignored. */
  public static boolean sameClass(TypeRef a, TypeRef b) {
    if (!a.name.equals(b.name)) {
      return false;
    }
    if (a.loader == b.loader || a.name.startsWith("java.")) {
      return true;
    }
    ClassLoader first = a.source();
    ClassLoader second = b.source();
    if (first == second) {
      return true;
    }
    if (first instanceof IsolatedLoader || second instanceof IsolatedLoader) {
      return false;
    }
    // Two foreign loaders may delegate in any way; only loading tells.
    try {
      return a.load() == b.load();
    } catch (LinkageError absent) {
      return false;
    }
  }

  /** Returns whether an import of one type takes an export of the other. */
  public static boolean accepts(TypeRef wanted, TypeRef offered) {
    return accepts(wanted, offered, true);
  }

  /**
   * javac does not capture the element of an array, so there a wildcard's own upper bound is its
   * only one.
   */
  private static boolean accepts(TypeRef wanted, TypeRef offered, boolean captured) {
    if (wanted.kind == TypeRef.Kind.ARRAY && offered.kind == TypeRef.Kind.ARRAY) {
      return accepts(wanted.arguments.get(0), offered.arguments.get(0), false);
    }
    if (wanted.kind != TypeRef.Kind.CLASS || offered.kind != TypeRef.Kind.CLASS) {
      return wanted.equals(offered);
    }
    if (!sameClass(wanted, offered)) {
      return false;
    }
    for (int i = 0; i < wanted.arguments.size(); i++) {
      TypeRef argument = i < offered.arguments.size() ? offered.arguments.get(i) : TypeRef.WILDCARD;
      if (!contains(wanted.arguments.get(i), argument)
          && !(argument.isWildcard()
              && (captured
                  || argument.kind != TypeRef.Kind.EXTENDS
                  || argument.equals(TypeRef.WILDCARD))
              && containsDeclaredBound(wanted.arguments.get(i), offered, i))) {
        return false;
      }
    }
    return true;
  }

  /** A wildcard also has the bounds of the variable that it stands for (JLS 5.1.10). */
  private static boolean containsDeclaredBound(TypeRef wanted, TypeRef offered, int index) {
    if (wanted.kind != TypeRef.Kind.EXTENDS) {
      return false;
    }
    try {
      for (TypeRef bound : ReflectedTypes.declaredBounds(offered, index)) {
        if (contains(wanted, bound)) {
          return true;
        }
      }
      return false;
    } catch (LinkageError | TypeNotPresentException absent) {
      return false;
    }
  }

  private static boolean contains(TypeRef wanted, TypeRef offered) {
    if (!wanted.isWildcard()) {
      return wanted.equals(offered);
    }
    TypeRef bound = wanted.arguments.get(0);
    if (wanted.kind == TypeRef.Kind.EXTENDS && bound.is(TypeRef.OBJECT.name)) {
      return true;
    }
    if (offered.isWildcard() && offered.kind != wanted.kind) {
      return false;
    }
    TypeRef actual = offered.isWildcard() ? offered.arguments.get(0) : offered;
    return wanted.kind == TypeRef.Kind.EXTENDS
        ? isSubtype(actual, bound)
        : isSubtype(bound, actual);
  }

  /**
   * Returns whether one type argument lies within a bound. This loads both, as nothing else can
   * tell.
   */
  public static boolean isSubtype(TypeRef type, TypeRef bound) {
    if (bound.is(TypeRef.OBJECT.name)) {
      return true;
    }
    try {
      if (!bound.load().isAssignableFrom(type.load())) {
        return false;
      }
      if (bound.kind == TypeRef.Kind.ARRAY && type.kind == TypeRef.Kind.ARRAY) {
        return isSubtype(type.arguments.get(0), bound.arguments.get(0));
      }
      return !bound.isParameterized()
          || accepts(bound, ReflectedTypes.asSupertype(type, bound.load()));
    } catch (LinkageError | TypeNotPresentException absent) {
      return false;
    }
  }

  /**
   * Finds the values of an open type's variables that make it the closed type, if there are any.
   */
  public static boolean unify(TypeRef open, TypeRef closed, Map<String, TypeRef> values) {
    if (open.kind == TypeRef.Kind.VARIABLE) {
      if (closed.isWildcard() || Primitives.named(closed.name) != null) {
        return false;
      }
      TypeRef earlier = values.putIfAbsent(open.name, closed.atSource());
      return earlier == null || earlier.equals(closed);
    }
    if (open.kind != closed.kind
        || open.arguments.size() != closed.arguments.size()
        || (open.kind == TypeRef.Kind.CLASS && !sameClass(open, closed))) {
      return false;
    }
    for (int i = 0; i < open.arguments.size(); i++) {
      if (!unify(open.arguments.get(i), closed.arguments.get(i), values)) {
        return false;
      }
    }
    return true;
  }
}
