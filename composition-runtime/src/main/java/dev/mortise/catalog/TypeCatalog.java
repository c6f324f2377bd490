package dev.mortise.catalog;

import dev.mortise.NotDiscoverable;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.discovery.Origins;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Problem;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The parts that some loaded classes declare, read by reflection. Immutable. */
public final class TypeCatalog implements Catalog {
  private final List<PartDefinition> parts;

  private final List<Problem> problems;

  private TypeCatalog(List<PartDefinition> parts, List<Problem> problems) {
    this.parts = parts;
    this.problems = problems;
  }

  /**
   * Reads the classes, initializing none. A faulty class becomes a rejected part, and one that
   * exports nothing a warning in the report.
   */
  public static TypeCatalog of(Class<?>... types) {
    Set<Class<?>> listed = new LinkedHashSet<>(List.of(types));
    Interpreter interpreter = Interpreter.reflecting(listed);
    List<Part> parts = new ArrayList<>();
    List<Class<?>> others = new ArrayList<>(0);
    for (Class<?> type : listed) {
      Part part = interpreter.discover(TypeRef.of(type), Origins.of(type));
      if (part != null) {
        parts.add(part);
      } else {
        others.add(type);
      }
    }
    interpreter.embed(parts, new ArrayList<>(0));
    List<Problem> problems = new ArrayList<>(0);
    List<PartDefinition> all = new ArrayList<>(parts);
    for (Class<?> type : others) {
      for (ClassWarning warning :
          interpreter.warningsOfOthers(List.of(TypeRef.of(type)), parts, false)) {
        problems.add(warning.toProblem(Origins.of(type)));
      }
      if (!type.isAnnotationPresent(NotDiscoverable.class)
          && !Modifier.isAbstract(type.getModifiers())) {
        all.add(interpreter.bystander(TypeRef.of(type), Origins.of(type)));
      }
    }
    for (Problem problem : problems) {
      Log.problem(problem);
    }
    return new TypeCatalog(List.copyOf(all), List.copyOf(problems));
  }

  @Override
  public List<Problem> problems() {
    return problems;
  }

  @Override
  public List<PartDefinition> parts() {
    return parts;
  }
}
