package dev.mortise.internal.discovery;

import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.TypeRef;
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
    return name.startsWith("java.") || name.startsWith("jakarta.inject.") || isApi(name);
  }

  static boolean isApi(String name) {
    return name.startsWith("dev.mortise.") && name.lastIndexOf('.') == "dev.mortise".length();
  }

  @Nullable ClassDescription find(TypeRef type) {
    if (scan == null) {
      return reflect(type);
    }
    Optional<ClassDescription> description = known.get(type.name);
    if (description == null) {
      if (loader != null && scanned != null && scanned.test(type.name) && !isInert(type.name)) {
        description =
            Optional.ofNullable(scan.hasRead(type.name) ? scan.describe(type.name, loader) : null);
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
                    ? (scan.hasRead(type.name) ? scan.describe(type.name, source) : null)
                    : reflect(type));
      }
      known.put(type.name, description);
    }
    return description.orElse(null);
  }

  private static @Nullable ClassDescription reflect(TypeRef type) {
    try {
      return new ReflectedClass(type.load());
    } catch (LinkageError absent) {
      return null;
    }
  }

  /** Returns the annotations of a class, which several steps of its reading ask for. */
  Annotations annotationsOf(ClassDescription type) {
    Annotations annotations = scan == null ? null : annotationsByClass.get(type);
    if (annotations == null) {
      annotations = new Annotations(type.annotations(), this);
      if (scan != null) {
        annotationsByClass.put(type, annotations);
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
