package dev.mortise.internal.discovery;

import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the description of a class: in the scan if it is there, else by reflection. */
final class Descriptions {
  private final @Nullable BytecodeScan scan;
  private final @Nullable Predicate<String> scanned;
  private final @Nullable ClassLoader loader;
  private final Map<String, Optional<ClassDescription>> known = new HashMap<>();
  private final Map<ClassDescription, Annotations> annotationsByClass = new HashMap<>();
  private final Set<String> external = new TreeSet<>();

  /** The classes that a catalog without a scan is made of. */
  Set<Class<?>> listed = Set.of();

  /** Reflection reads one class at a time, in several steps. */
  private @Nullable ClassDescription latest;

  private @Nullable Annotations ofLatest;

  Descriptions(
      @Nullable BytecodeScan scan,
      @Nullable Predicate<String> scanned,
      @Nullable ClassLoader loader) {
    this.scan = scan;
    this.scanned = scanned;
    this.loader = loader;
  }

  /** Returns whether a class belongs to the JDK or to Mortise's API, and so declares no parts. */
  static boolean isInert(String name) {
    return name.startsWith("java.")
        || name.startsWith("jakarta.inject.")
        || name.startsWith("javax.inject.")
        || isApi(name);
  }

  static boolean isApi(String name) {
    return name.startsWith("dev.mortise.") && name.lastIndexOf('.') == "dev.mortise".length();
  }

  @Nullable ClassDescription find(TypeRef type) {
    if (scan == null) {
      return latest != null
              && latest.type().name.equals(type.name)
              && latest.type().loader == type.loader
          ? latest
          : reflect(type);
    }
    Optional<ClassDescription> description = known.get(type.name);
    if (description == null) {
      if (loader != null && scanned != null && scanned.test(type.name) && !isInert(type.name)) {
        description =
            Optional.ofNullable(
                scan.hasRead(type.name) ? asWritten(scan.describe(type.name, loader)) : null);
      } else {
        if (!isInert(type.name)) {
          external.add(type.name);
        }
        // Reflection initializes the enums in annotations, which would run another plug-in's code.
        ClassLoader source = type.source();
        description =
            Optional.ofNullable(
                source instanceof IsolatedLoader
                        && loader != null
                        && source != loader
                        && source != loader.getParent()
                    ? (scan.hasRead(type.name) ? asWritten(scan.describe(type.name, source)) : null)
                    : reflect(type));
      }
      known.put(type.name, description);
    }
    return description.orElse(null);
  }

  /** Finds the class that is to be read next. */
  @Nullable ClassDescription begin(TypeRef type) {
    latest = find(type);
    ofLatest = null;
    return latest;
  }

  /** Returns whether a class is among those that the catalog is made of. */
  boolean lists(TypeRef type) {
    return scanned != null ? scanned.test(type.name) : listed.contains(type.load());
  }

  ClassDescription asWritten(ClassDescription compiled) {
    if (isInert(compiled.type().name)) {
      return compiled;
    }
    for (AnnotationData annotation : compiled.annotations()) {
      // Shading may have moved it.
      if (annotation.type().name.endsWith("kotlin.Metadata")) {
        return new KotlinClass(compiled, annotation, this);
      }
    }
    TypeRef superclass = Modifier.isFinal(compiled.modifiers()) ? compiled.superclass() : null;
    return superclass != null && superclass.is("java.lang.Record")
        ? new RecordClass(compiled, this)
        : compiled;
  }

  private @Nullable ClassDescription reflect(TypeRef type) {
    Class<?> loaded;
    try {
      loaded = type.load();
    } catch (LinkageError absent) {
      return null;
    }
    return asWritten(new ReflectedClass(loaded));
  }

  /** Returns the annotations of a class, which several steps of its reading ask for. */
  Annotations annotationsOf(ClassDescription type) {
    Annotations annotations =
        scan != null ? annotationsByClass.get(type) : type == latest ? ofLatest : null;
    if (annotations == null) {
      annotations = new Annotations(type.annotations(), this);
      if (scan != null) {
        annotationsByClass.put(type, annotations);
      } else if (type == latest) {
        ofLatest = annotations;
      }
    }
    return annotations;
  }

  Set<String> consulted() {
    return known.keySet();
  }

  /** Returns the names of the classes outside the scan that were consulted. */
  Set<String> external() {
    return external;
  }
}
