package dev.mortise.internal.discovery;

import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A type with all its supertypes, each with the type arguments that the type gives it. */
final class Hierarchy {
  /**
   * One type of a hierarchy.
   *
   * @param values what its type variables stand for
   */
  record Level(TypeRef type, ClassDescription description, Map<String, TypeRef> values) {}

  /** The type and its superclasses, the topmost first. */
  final List<Level> classes = new ArrayList<>();

  /** The type and all its supertypes by name, the nearest first. */
  final Map<String, Level> all = new LinkedHashMap<>();

  final Set<String> missing = new TreeSet<>();

  Hierarchy(TypeRef type, Descriptions descriptions) {
    List<TypeRef> generation = List.of(type);
    String nextClass = type.name;
    while (!generation.isEmpty()) {
      Map<String, TypeRef> parents = new LinkedHashMap<>();
      for (TypeRef each : generation) {
        ClassDescription description = all.containsKey(each.name) ? null : descriptions.find(each);
        if (description == null) {
          if (!all.containsKey(each.name)) {
            missing.add(each.name);
          }
          continue;
        }
        Level level = new Level(each, description, values(each, description));
        all.put(each.name, level);
        TypeRef superclass = description.superclass();
        if (each.name.equals(nextClass)) {
          classes.add(0, level);
          nextClass = superclass == null ? "" : superclass.name;
        }
        if (superclass != null) {
          parents.put(superclass.name, superclass.substitute(level.values));
        }
        for (TypeRef parent : description.interfaces()) {
          parents.putIfAbsent(parent.name, parent.substitute(level.values));
        }
      }
      generation = new ArrayList<>(parents.values());
    }
  }

  /** Returns a class as it sees itself: with its own variables as arguments. */
  static TypeRef selfType(ClassDescription description) {
    List<TypeRef> variables = new ArrayList<>();
    for (String variable : description.variables().keySet()) {
      variables.add(TypeRef.variable(variable));
    }
    return description.type().withArguments(variables);
  }

  private static Map<String, TypeRef> values(TypeRef type, ClassDescription description) {
    Map<String, TypeRef> values = new HashMap<>();
    for (Map.Entry<String, List<TypeRef>> variable : description.variables().entrySet()) {
      // Of a raw supertype's variable, only the bound is known.
      TypeRef bound = variable.getValue().isEmpty() ? TypeRef.OBJECT : variable.getValue().get(0);
      values.put(
          variable.getKey(),
          values.size() < type.arguments.size()
              ? type.arguments.get(values.size())
              : bound.kind == TypeRef.Kind.CLASS
                  ? TypeRef.compound(TypeRef.Kind.EXTENDS, bound.raw())
                  : TypeRef.WILDCARD);
    }
    return values;
  }

  /**
   * Returns all levels, each after those that it overrides: interfaces before classes, and of two
   * interfaces of one type, the one that it names first comes later.
   */
  List<Level> generalFirst() {
    List<Level> levels = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Level level : classes) {
      addInterfaces(level, levels, seen);
    }
    levels.addAll(classes);
    return levels;
  }

  private void addInterfaces(Level level, List<Level> levels, Set<String> seen) {
    List<TypeRef> interfaces = level.description.interfaces();
    for (int i = interfaces.size() - 1; i >= 0; i--) {
      Level parent = all.get(interfaces.get(i).name);
      if (parent != null && seen.add(parent.type.name)) {
        addInterfaces(parent, levels, seen);
        levels.add(parent);
      }
    }
  }

  /** Returns the supertype of a name with its arguments, or null if there is none. */
  @Nullable TypeRef as(String name) {
    Level level = all.get(name);
    return level != null ? level.type : name.equals(TypeRef.OBJECT.name) ? TypeRef.OBJECT : null;
  }
}
