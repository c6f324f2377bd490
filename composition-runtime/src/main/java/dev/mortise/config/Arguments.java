package dev.mortise.config;

import dev.mortise.Contract;
import dev.mortise.catalog.Registration;
import dev.mortise.internal.model.Primitives;
import dev.mortise.internal.model.ReflectedTypes;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.internal.values.Converters;
import dev.mortise.internal.values.Hints;
import dev.mortise.internal.values.Mistake;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the constructor and setters that an entry means, and gives them imports and values. */
final class Arguments {
  private static final Set<String> WRAPPERS =
      Set.of(
          "java.util.Optional",
          "jakarta.inject.Provider",
          "javax.inject.Provider",
          "dev.mortise.Lazy",
          "dev.mortise.Live",
          "dev.mortise.ExportFactory");

  private final TypeRef implementation;
  private final Types types;
  private final Values values;
  private final Mistakes mistakes;

  Arguments(TypeRef implementation, Types types, Values values, Mistakes mistakes) {
    this.implementation = implementation;
    this.types = types;
    this.values = values;
    this.mistakes = mistakes;
  }

  void supply(Node entry, Registration<?> registration) {
    List<Node> args = entry.children("arg");
    Executable constructor =
        args.isEmpty() || args.stream().anyMatch(arg -> arg.damaged && arg.text.value().isEmpty())
            ? null
            : mistakes.attempt(entry, () -> constructor(args));
    if (constructor != null) {
      registration.constructor(constructor.getParameterTypes());
      for (int i = 0; i < args.size(); i++) {
        Object given = given(args.get(i), parameter(constructor, i));
        if (given != null) {
          registration.argument(i, given);
        }
      }
    }
    for (Node set : entry.children("set")) {
      Executable setter = set.damaged ? null : mistakes.attempt(set, () -> setter(set));
      Object given = setter == null ? null : given(set, parameter(setter, 0));
      if (given != null) {
        registration.property(set.get("property"), given);
      }
    }
  }

  private Executable constructor(List<Node> args) {
    List<Executable> all = new ArrayList<>();
    for (Constructor<?> constructor : implementation.load().getDeclaredConstructors()) {
      if (!constructor.isSynthetic()) {
        all.add(constructor);
      }
    }
    return choose(all, args, "constructor");
  }

  private Executable setter(Node set) {
    String property = set.get("property");
    String name = "set" + Character.toUpperCase(property.charAt(0)) + property.substring(1);
    List<Executable> setters = new ArrayList<>();
    List<String> properties = new ArrayList<>();
    for (Method method : implementation.load().getMethods()) {
      if (method.getName().startsWith("set")
          && method.getParameterCount() == 1
          && !Modifier.isStatic(method.getModifiers())) {
        properties.add(StaticMembers.propertyOf(method.getName(), "set"));
        if (method.getName().equals(name)) {
          setters.add(method);
        }
      }
    }
    if (setters.isEmpty()) {
      throw new Mistake(
          implementation.simpleName()
              + " has no public setter for \""
              + property
              + "\"."
              + Hints.nearestOrAll(property, properties));
    }
    return choose(prefer(setters, setter -> !setter.isSynthetic()), List.of(set), name);
  }

  /** Chooses by count and by types, never by whether a value happens to convert. */
  private Executable choose(List<Executable> all, List<Node> args, String what) {
    List<Executable> fitting =
        all.stream().filter(each -> each.getParameterCount() == args.size()).toList();
    // With one candidate, each argument's own mistake says more than "none fits".
    if (fitting.size() > 1) {
      fitting = fitting.stream().filter(each -> holds(each, args, false)).toList();
      fitting = prefer(fitting, each -> holds(each, args, true));
      fitting = prefer(fitting, each -> Modifier.isPublic(each.getModifiers()));
    }
    if (fitting.size() == 1) {
      return fitting.get(0);
    }
    throw new Mistake(
        implementation.simpleName()
            + (fitting.isEmpty()
                ? " has no " + what + " that fits; it has " + signatures(all) + "."
                : " has more than one "
                    + what
                    + " that fits: "
                    + signatures(fitting)
                    + ". Say which with type=\"...\"."));
  }

  private static List<Executable> prefer(List<Executable> all, Predicate<Executable> better) {
    List<Executable> preferred = all.stream().filter(better).toList();
    return preferred.isEmpty() ? all : preferred;
  }

  private boolean holds(Executable candidate, List<Node> args, boolean exactly) {
    return IntStream.range(0, args.size())
        .allMatch(i -> fits(args.get(i), parameter(candidate, i), exactly));
  }

  private boolean fits(Node arg, TypeRef parameter, boolean exactly) {
    if (arg.has("type")) {
      return takes(parameter, types.load(arg.get("type")), exactly);
    } else if (arg.has("import")) {
      TypeRef imported = types.load(arg.get("import"));
      TypeRef wanted = parameter;
      while (!takes(wanted, imported, exactly)
          && (WRAPPERS.contains(wanted.name) || Converters.isMany(wanted))) {
        wanted = Converters.elementOf(wanted);
      }
      return takes(wanted, imported, exactly);
    }
    return values.suits(arg, parameter);
  }

  private static boolean takes(TypeRef parameter, TypeRef given, boolean exactly) {
    return exactly
        ? parameter.load() == given.load()
        : Primitives.box(parameter.load()).isAssignableFrom(Primitives.box(given.load()));
  }

  private static String signatures(List<Executable> all) {
    return all.isEmpty()
        ? "none"
        : all.stream()
            .map(
                each ->
                    Arrays.stream(each.getParameterTypes())
                        .map(Class::getSimpleName)
                        .collect(Collectors.joining(", ", "(", ")")))
            .sorted()
            .collect(Collectors.joining(" and "));
  }

  /** Returns a parameter's type, with what the entry says its class's type variables stand for. */
  private TypeRef parameter(Executable member, int index) {
    Class<?> declarer = member.getDeclaringClass();
    List<TypeRef> arguments = ReflectedTypes.asSupertype(implementation, declarer).arguments;
    TypeVariable<?>[] variables = declarer.getTypeParameters();
    Map<String, TypeRef> closing = new HashMap<>();
    for (int i = 0; i < arguments.size(); i++) {
      closing.put(variables[i].getName(), arguments.get(i));
    }
    return TypeRef.of(member.getParameters()[index].getParameterizedType()).substitute(closing);
  }

  /** Returns a contract to import or a value; null if a mistake in the element is on record. */
  private @Nullable Object given(Node arg, TypeRef parameter) {
    if (arg.damaged) {
      return null;
    }
    return mistakes.attempt(
        arg,
        () -> {
          TypeRef stated = arg.has("type") ? types.load(arg.get("type")) : parameter;
          if (!takes(parameter, stated, false)) {
            throw new Mistake(
                "The parameter is a "
                    + parameter.simpleName()
                    + ", not a "
                    + stated.simpleName()
                    + ".");
          } else if (arg.has("import")) {
            return Contract.ofType(ReflectedTypes.load(types.load(arg.get("import")).boxed()))
                .named(arg.get("name", ""));
          }
          boolean saysNoMore = stated.load() == parameter.load() && !stated.isParameterized();
          return values.read(arg, saysNoMore ? parameter : stated);
        });
  }
}
