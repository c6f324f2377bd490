package dev.mortise.internal.model;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A type by name, together with the class loader through which the name is to be read. */
public final class TypeRef {
  /** The forms of a type. An array or a wildcard has its component or bound as its one argument. */
  public enum Kind {
    CLASS,
    ARRAY,
    VARIABLE,
    EXTENDS,
    SUPER
  }

  public static final TypeRef OBJECT = named("java.lang.Object", null);
  public static final TypeRef WILDCARD = compound(Kind.EXTENDS, OBJECT);

  public final Kind kind;
  public final String name;
  public final List<TypeRef> arguments;
  public final @Nullable ClassLoader loader;
  private @Nullable Class<?> loaded;

  private TypeRef(Kind kind, String name, List<TypeRef> arguments, @Nullable ClassLoader loader) {
    this.kind = kind;
    this.name = name;
    this.arguments = arguments;
    this.loader = loader;
  }

  public static TypeRef named(String name, @Nullable ClassLoader loader) {
    return new TypeRef(Kind.CLASS, name, List.of(), loader);
  }

  public static String packageOf(String className) {
    return className.substring(0, Math.max(0, className.lastIndexOf('.')));
  }

  /** Returns the path of a class's file within a jar or class folder. */
  public static String entryOf(String className) {
    return className.replace('.', '/').concat(".class");
  }

  public static TypeRef variable(String name) {
    return new TypeRef(Kind.VARIABLE, name, List.of(), null);
  }

  /** Wildcards do not nest, so one that stands for a variable gives what is known of its bound. */
  public static TypeRef compound(Kind kind, TypeRef inner) {
    if (inner.isWildcard()) {
      TypeRef bound = inner.arguments.get(0);
      return kind == inner.kind
          ? inner
          : kind == Kind.ARRAY
              ? compound(kind, inner.kind == Kind.EXTENDS ? bound : OBJECT)
              : WILDCARD;
    }
    return new TypeRef(kind, kind == Kind.ARRAY ? inner.name + "[]" : "?", List.of(inner), null);
  }

  public static TypeRef of(Type type) {
    if (type instanceof Class<?> plain) {
      if (plain.isArray()) {
        return compound(Kind.ARRAY, of(plain.getComponentType()));
      }
      TypeRef ref = named(plain.getName(), plain.getClassLoader());
      ref.loaded = plain;
      return ref;
    }
    if (type instanceof ParameterizedType generic) {
      List<TypeRef> arguments = new ArrayList<>();
      for (Type argument : generic.getActualTypeArguments()) {
        arguments.add(of(argument));
      }
      return of(generic.getRawType()).withArguments(arguments);
    }
    if (type instanceof GenericArrayType array) {
      return compound(Kind.ARRAY, of(array.getGenericComponentType()));
    }
    if (type instanceof WildcardType wildcard) {
      return wildcard.getLowerBounds().length > 0
          ? compound(Kind.SUPER, of(wildcard.getLowerBounds()[0]))
          : compound(Kind.EXTENDS, of(wildcard.getUpperBounds()[0]));
    }
    return variable(type.getTypeName());
  }

  public TypeRef withArguments(List<TypeRef> newArguments) {
    if (kind != Kind.CLASS) {
      return kind == Kind.VARIABLE ? this : compound(kind, newArguments.get(0));
    }
    TypeRef ref = new TypeRef(kind, name, List.copyOf(newArguments), loader);
    ref.loaded = loaded;
    return ref;
  }

  /** Returns the class without its arguments. */
  public TypeRef raw() {
    return isParameterized() ? withArguments(List.of()) : this;
  }

  public boolean isParameterized() {
    return kind == Kind.CLASS && !arguments.isEmpty();
  }

  public boolean isWildcard() {
    return kind == Kind.EXTENDS || kind == Kind.SUPER;
  }

  public boolean is(String className) {
    return kind == Kind.CLASS && name.equals(className);
  }

  public TypeRef boxed() {
    Class<?> primitive = kind == Kind.CLASS ? Primitives.named(name) : null;
    return primitive == null ? this : of(Primitives.box(primitive));
  }

  public TypeRef substitute(Map<String, TypeRef> values) {
    if (kind == Kind.VARIABLE) {
      return values.getOrDefault(name, this);
    }
    if (arguments.isEmpty() || values.isEmpty()) {
      return this;
    }
    List<TypeRef> replaced = new ArrayList<>();
    for (TypeRef argument : arguments) {
      replaced.add(argument.substitute(values));
    }
    return withArguments(replaced);
  }

  /** Returns the names of the type variables that occur in this type. */
  public Set<String> variables() {
    if (arguments.isEmpty()) {
      return kind == Kind.VARIABLE ? Set.of(name) : Set.of();
    }
    Set<String> names = new HashSet<>();
    for (TypeRef argument : arguments) {
      names.addAll(argument.variables());
    }
    return names;
  }

  public int depth() {
    int deepest = 0;
    for (TypeRef argument : arguments) {
      deepest = Math.max(deepest, argument.depth());
    }
    return deepest + 1;
  }

  /** Returns the nearest loader known to supply this class, without loading it. */
  public @Nullable ClassLoader source() {
    return loader instanceof IsolatedLoader plugin ? plugin.sourceOf(name) : loader;
  }

  /** Returns this type as read through the loaders that supply it, so that it pins no other. */
  public TypeRef atSource() {
    List<TypeRef> moved = new ArrayList<>();
    for (TypeRef argument : arguments) {
      moved.add(argument.atSource());
    }
    return kind == Kind.CLASS
        ? new TypeRef(kind, name, List.copyOf(moved), source())
        : withArguments(moved);
  }

  /** Returns the plug-ins whose loaders this type keeps reachable. */
  public List<IsolatedLoader> plugins() {
    List<IsolatedLoader> plugins = new ArrayList<>(0);
    if (loader instanceof IsolatedLoader plugin) {
      plugins.add(plugin);
    }
    for (TypeRef argument : arguments) {
      plugins.addAll(argument.plugins());
    }
    return plugins;
  }

  /** Returns whether remembering this type would keep a departed plug-in loaded. */
  public boolean hasLeft() {
    return leavesWith(Set.of());
  }

  /** Returns whether it has left, or would with these plug-ins. */
  public boolean leavesWith(Set<IsolatedLoader> leaving) {
    for (IsolatedLoader plugin : plugins()) {
      if (plugin.hasLeft() || leaving.contains(plugin)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Loads the erased class, without initializing it.
   *
   * @throws NoClassDefFoundError if it is absent
   */
  public Class<?> load() {
    Class<?> type = loaded;
    if (type == null) {
      type =
          switch (kind) {
            case CLASS -> loadClass();
            case ARRAY -> arguments.get(0).load().arrayType();
            case EXTENDS -> arguments.get(0).load();
            case SUPER, VARIABLE -> Object.class;
          };
      loaded = type;
    }
    return type;
  }

  private Class<?> loadClass() {
    Class<?> primitive = Primitives.named(name);
    try {
      return primitive != null ? primitive : Class.forName(name, false, loader);
    } catch (ClassNotFoundException e) {
      NoClassDefFoundError error = new NoClassDefFoundError(name);
      error.initCause(e);
      throw error;
    }
  }

  public String simpleName() {
    return text(true);
  }

  @Override
  public String toString() {
    return text(false);
  }

  private String text(boolean simple) {
    if (kind == Kind.ARRAY) {
      return arguments.get(0).text(simple) + "[]";
    }
    if (isWildcard()) {
      String bound = arguments.get(0).text(simple);
      return kind == Kind.SUPER
          ? "? super " + bound
          : arguments.get(0).is(OBJECT.name) ? "?" : "? extends " + bound;
    }
    String head =
        simple ? name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1) : name;
    if (arguments.isEmpty()) {
      return head;
    }
    StringJoiner text = new StringJoiner(", ", head + "<", ">");
    for (TypeRef argument : arguments) {
      text.add(argument.text(simple));
    }
    return text.toString();
  }

  /** Types are equal when their names and defining loaders are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TypeRef that
        && kind == that.kind
        && (kind != Kind.CLASS ? name.equals(that.name) : TypeMatching.sameClass(this, that))
        && arguments.equals(that.arguments);
  }

  @Override
  public int hashCode() {
    return name.hashCode() * 31 + arguments.hashCode();
  }
}
