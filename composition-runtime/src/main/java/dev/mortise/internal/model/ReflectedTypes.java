package dev.mortise.internal.model;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns symbolic types into those of {@code java.lang.reflect}. */
public final class ReflectedTypes {
  private ReflectedTypes() {}

  /** Loads a type with its arguments. The result equals the JDK's own object for that type. */
  public static Type load(TypeRef type) {
    if (type.isWildcard()) {
      Type bound = load(type.arguments.get(0));
      return type.kind == TypeRef.Kind.SUPER
          ? new Wildcard(Object.class, bound)
          : new Wildcard(bound, null);
    }
    if (!type.isParameterized()) {
      return type.load();
    }
    Type[] arguments = new Type[type.arguments.size()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = load(type.arguments.get(i));
    }
    return new Parameterized(type.load(), arguments);
  }

  /** Returns one of a type's supertypes, with the arguments that the type gives it. */
  public static TypeRef asSupertype(TypeRef type, Class<?> supertype) {
    Class<?> raw = type.load();
    if (raw == supertype) {
      return type;
    }
    Map<String, TypeRef> values = valuesIn(type);
    List<Type> parents = new ArrayList<>(List.of(raw.getGenericInterfaces()));
    if (raw.getGenericSuperclass() != null) {
      parents.add(raw.getGenericSuperclass());
    }
    for (Type parent : parents) {
      TypeRef candidate = TypeRef.of(parent);
      if (supertype.isAssignableFrom(candidate.load())) {
        return asSupertype(candidate.substitute(values), supertype);
      }
    }
    return TypeRef.of(supertype);
  }

  /** Returns the bounds that a class declares for one of its variables, with a type's arguments. */
  static List<TypeRef> declaredBounds(TypeRef type, int index) {
    TypeVariable<?>[] variables = type.load().getTypeParameters();
    List<TypeRef> bounds = new ArrayList<>();
    for (Type bound : index < variables.length ? variables[index].getBounds() : new Type[0]) {
      bounds.add(TypeRef.of(bound).substitute(valuesIn(type)));
      int other = List.<Type>of(variables).indexOf(bound);
      if (other >= 0) {
        bounds.addAll(declaredBounds(type, other));
      }
    }
    return bounds;
  }

  /** Returns what the variables of a type's class stand for. */
  static Map<String, TypeRef> valuesIn(TypeRef type) {
    Map<String, TypeRef> values = new HashMap<>();
    TypeVariable<?>[] variables = type.load().getTypeParameters();
    for (int i = 0; i < variables.length; i++) {
      values.put(
          variables[i].getName(),
          i < type.arguments.size() ? type.arguments.get(i) : TypeRef.WILDCARD);
    }
    return values;
  }

  private static final class Parameterized implements ParameterizedType {
    private final Class<?> raw;
    private final Type[] arguments;

    Parameterized(Class<?> raw, Type[] arguments) {
      this.raw = raw;
      this.arguments = arguments;
    }

    @Override
    public Type[] getActualTypeArguments() {
      return arguments.clone();
    }

    @Override
    public Type getRawType() {
      return raw;
    }

    @Override
    public @Nullable Type getOwnerType() {
      return raw.getDeclaringClass();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ParameterizedType that
          && raw.equals(that.getRawType())
          && Arrays.equals(arguments, that.getActualTypeArguments());
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(arguments) ^ Objects.hashCode(getOwnerType()) ^ raw.hashCode();
    }

    @Override
    public String toString() {
      return TypeRef.of(this).toString();
    }
  }

  private static final class Wildcard implements WildcardType {
    private final Type upper;
    private final @Nullable Type lower;

    Wildcard(Type upper, @Nullable Type lower) {
      this.upper = upper;
      this.lower = lower;
    }

    @Override
    public Type[] getUpperBounds() {
      return new Type[] {upper};
    }

    @Override
    public Type[] getLowerBounds() {
      return lower == null ? new Type[0] : new Type[] {lower};
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof WildcardType that
          && Arrays.equals(getUpperBounds(), that.getUpperBounds())
          && Arrays.equals(getLowerBounds(), that.getLowerBounds());
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(getLowerBounds()) ^ Arrays.hashCode(getUpperBounds());
    }

    @Override
    public String toString() {
      return TypeRef.of(this).toString();
    }
  }
}
