package dev.mortise.config;

import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.internal.values.Hints;
import dev.mortise.internal.values.Mistake;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Loads the types that an entry names, through the loader of the host or of its plug-in. */
final class Types {
  private static final Set<String> PRIMITIVES =
      Set.of("boolean", "char", "byte", "short", "int", "long", "float", "double");

  private final ClassLoader loader;
  private final Set<String> aliases;

  Types(ClassLoader loader, Set<String> aliases) {
    this.loader = loader;
    this.aliases = aliases;
  }

  TypeRef load(String spelled) {
    return load(TypeNames.WITHOUT_ALIASES.parse(spelled));
  }

  private TypeRef load(TypeRef named) {
    List<TypeRef> arguments = new ArrayList<>();
    for (TypeRef argument : named.arguments) {
      arguments.add(load(argument));
    }
    if (named.kind == TypeRef.Kind.ARRAY) {
      return named.withArguments(arguments);
    }
    Class<?> raw = PRIMITIVES.contains(named.name) ? named.load() : classNamed(named.name);
    int wanted = raw.getTypeParameters().length;
    if (!arguments.isEmpty() && arguments.size() != wanted) {
      throw new Mistake(
          raw.getSimpleName()
              + " takes "
              + wanted
              + " type arguments, not "
              + arguments.size()
              + ".");
    }
    return TypeRef.of(raw).withArguments(arguments);
  }

  private Class<?> classNamed(String name) {
    try {
      return Class.forName(binaryName(name), false, loader);
    } catch (ClassNotFoundException absent) {
      Set<String> candidates = new HashSet<>(aliases);
      candidates.addAll(PRIMITIVES);
      candidates.addAll(TypeNames.BUILT_IN.keySet());
      String hint = Hints.nearest(name, candidates);
      hint = hint.isEmpty() ? Hints.nearest(name, SimilarClasses.of(name, loader)) : hint;
      if (loader instanceof IsolatedLoader plugin) {
        throw new Mistake(
            "There is no class " + name + " in " + plugin.origin() + " or the host." + hint);
      }
      throw new Mistake(
          "There is no class or alias "
              + name
              + "."
              + (hint.isEmpty()
                  ? " If it is in a plug-in, give the entry plugin=\"its id\"."
                  : hint));
    }
  }

  /** A nested class may be written with dots. */
  private String binaryName(String name) {
    String candidate = name;
    while (!SimilarClasses.exists(candidate, loader)) {
      int dot = candidate.lastIndexOf('.');
      if (dot < 0) {
        return name;
      }
      candidate = candidate.substring(0, dot) + "$" + candidate.substring(dot + 1);
    }
    return candidate;
  }
}
