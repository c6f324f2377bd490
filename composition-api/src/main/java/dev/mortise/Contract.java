package dev.mortise;

import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an import and an export agree on: a type, and a name or a qualifier. Immutable.
 *
 * <pre>
 * String title = container.get(Contract.of(String.class).named("shop.title"));
 * </pre>
 *
 * @param <T> the contract type
 */
@SuppressWarnings("exports") // JSpecify is optional for users
public final class Contract<T> {
  private final Type type;
  private final String name;
  private final @Nullable Class<? extends Annotation> qualifierType;
  private final @Nullable Annotation qualifier;

  private Contract(
      Type type,
      String name,
      @Nullable Class<? extends Annotation> qualifierType,
      @Nullable Annotation qualifier) {
    this.type = Objects.requireNonNull(type, "type");
    this.name = Objects.requireNonNull(name, "name");
    this.qualifierType = qualifierType;
    this.qualifier = qualifier;
  }

  /** Returns the unnamed contract of a class. A generic class matches any type arguments. */
  public static <T> Contract<T> of(Class<T> type) {
    return new Contract<>(type, "", null, null);
  }

  /** Returns the unnamed contract of a generic type. */
  public static <T> Contract<T> of(TypeToken<T> type) {
    return new Contract<>(type.type, "", null, null);
  }

  /** Returns the unnamed contract of a type that is known only at run time. */
  public static Contract<?> ofType(Type type) {
    return new Contract<>(type, "", null, null);
  }

  /** Returns this type under a name, which replaces any earlier name or qualifier. */
  public Contract<T> named(String name) {
    return new Contract<>(type, name, null, null);
  }

  /**
   * Returns this type under a qualifier with its default members, which replaces any earlier name
   * or qualifier.
   *
   * @throws IllegalArgumentException if a member has no default
   */
  public Contract<T> qualifiedBy(Class<? extends Annotation> qualifierType) {
    for (Method member : qualifierType.getDeclaredMethods()) {
      if (Modifier.isAbstract(member.getModifiers()) && member.getDefaultValue() == null) {
        throw new IllegalArgumentException(
            "@"
                + qualifierType.getName()
                + " needs a value for "
                + member.getName()
                + "; pass an instance of the annotation");
      }
    }
    return new Contract<>(type, "", qualifierType, null);
  }

  /**
   * Returns this type under a qualifier with its members, which replaces any earlier name or
   * qualifier. {@code @Named} is the same as {@link #named}.
   */
  public Contract<T> qualifiedBy(Annotation qualifier) {
    return qualifier instanceof Named named
        ? named(named.value())
        : new Contract<>(type, "", qualifier.annotationType(), qualifier);
  }

  /** Returns the type, with its arguments. */
  public Type type() {
    return type;
  }

  /** Returns the name; empty for an unnamed or a qualified contract. */
  public String name() {
    return name;
  }

  /** Returns the qualifier's annotation type, if there is a qualifier. */
  public Optional<Class<? extends Annotation>> qualifierType() {
    return Optional.ofNullable(qualifierType);
  }

  /** Returns the qualifier, if it was given as an instance. */
  public Optional<Annotation> qualifier() {
    return Optional.ofNullable(qualifier);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Contract<?> that
        && type.equals(that.type)
        && name.equals(that.name)
        && qualifierType == that.qualifierType
        && Objects.equals(qualifier, that.qualifier);
  }

  @Override
  public int hashCode() {
    return (type.hashCode() * 31 + name.hashCode()) * 31 + Objects.hashCode(qualifierType);
  }

  @Override
  public String toString() {
    if (qualifierType != null) {
      return type.getTypeName()
          + " "
          + (qualifier != null ? qualifier : "@" + qualifierType.getName());
    }
    return name.isEmpty() ? type.getTypeName() : type.getTypeName() + " \"" + name + "\"";
  }
}
