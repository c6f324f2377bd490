package dev.mortise.internal.discovery;

import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells which classes are parts, without reading more of them than that takes. */
final class Candidates {
  private final Descriptions descriptions;
  private final Map<String, Boolean> passesExportOn = new HashMap<>();

  Candidates(Descriptions descriptions) {
    this.descriptions = descriptions;
  }

  @Nullable ClassDescription discoverable(TypeRef type) {
    ClassDescription description = descriptions.find(type);
    return description == null || descriptions.annotationsOf(description).has("NotDiscoverable")
        ? null
        : description;
  }

  boolean isPart(ClassDescription type) {
    Annotations annotations = descriptions.annotationsOf(type);
    if (annotations.has("NotDiscoverable") || isAnnotation(type)) {
      return false;
    }
    if (exportsItself(annotations)
        || annotations.has("Exclusive")
        || (isConcrete(type) && passesExportOn(type.type()))) {
      return true;
    }
    return hasExportingMember(type);
  }

  boolean hasExportingMember(ClassDescription type) {
    for (MemberDescription member : type.annotatedMembers()) {
      Annotations own = new Annotations(member.annotations(), descriptions);
      if ((MemberExports.exports(own) || MemberExports.hasLifecycle(own))
          && (member.isStatic() || !Modifier.isAbstract(type.modifiers()))) {
        return true;
      }
    }
    return false;
  }

  static boolean isAnnotation(ClassDescription type) {
    return (type.modifiers() & 0x2000) != 0;
  }

  static boolean exportsItself(Annotations annotations) {
    return annotations.has("Export")
        || annotations.has("Intercepts")
        || annotations.has("Decorates")
        || annotations.has("Eager");
  }

  static boolean isConcrete(ClassDescription type) {
    TypeRef superclass = type.superclass();
    return !Modifier.isAbstract(type.modifiers())
        && !type.isInner()
        && (superclass == null || !superclass.is("java.lang.Enum"));
  }

  boolean passesExportOn(TypeRef type) {
    if (Descriptions.isInert(type.name)) {
      return false;
    }
    Boolean known = passesExportOn.putIfAbsent(type.name, false);
    if (known != null) {
      return known;
    }
    ClassDescription description = descriptions.find(type);
    if (description == null) {
      return false;
    }
    TypeRef superclass = description.superclass();
    boolean passes =
        descriptions.annotationsOf(description).has("InheritedExport")
            || (superclass != null && passesExportOn(superclass));
    for (TypeRef parent : description.interfaces()) {
      passes = passes || passesExportOn(parent);
    }
    passesExportOn.put(type.name, passes);
    return passes;
  }
}
