package dev.mortise.catalog;

import dev.mortise.NotDiscoverable;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.discovery.Origins;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;

/** The parts that some loaded classes declare, read by reflection. Immutable. */
public final class TypeCatalog implements Catalog {
  private final List<PartDefinition> parts;

  private TypeCatalog(List<PartDefinition> parts) {
    this.parts = parts;
  }

  /**
   * Reads the classes, initializing none. A faulty class becomes a rejected part, and one that
   * exports nothing a warning in the report.
   */
  public static TypeCatalog of(Class<?>... types) {
    Interpreter interpreter = Interpreter.reflecting();
    List<PartDefinition> parts = new ArrayList<>();
    for (Class<?> type : new LinkedHashSet<>(List.of(types))) {
      Part part = interpreter.discover(TypeRef.of(type), Origins.of(type));
      if (part == null
          && !type.isAnnotationPresent(NotDiscoverable.class)
          && !Modifier.isAbstract(type.getModifiers())) {
        part = interpreter.bystander(TypeRef.of(type), Origins.of(type));
      }
      if (part != null) {
        parts.add(part);
      }
    }
    return new TypeCatalog(List.copyOf(parts));
  }

  @Override
  public List<PartDefinition> parts() {
    return parts;
  }
}
