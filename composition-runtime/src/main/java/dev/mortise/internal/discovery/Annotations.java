package dev.mortise.internal.discovery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The annotations on one element, with repeated ones unwrapped and shorthands spelled out. */
final class Annotations {
  private static final String API = "dev.mortise.";
  static final String SPRING_QUALIFIER = "org.springframework.beans.factory.annotation.Qualifier";

  private static final Comparator<AnnotationData> BY_NAME =
      new Comparator<>() {
        @Override
        public int compare(AnnotationData a, AnnotationData b) {
          return a.type().name.compareTo(b.type().name);
        }
      };

  private final Descriptions descriptions;
  private final List<AnnotationData> declared;
  private final boolean inWrittenOrder;
  private boolean withShorthands;
  private boolean allOfApi = true;
  private final List<AnnotationData> all = new ArrayList<>();
  private final Map<String, List<AnnotationData>> ofApi = new HashMap<>(4);
  private final List<AnnotationData> metadata = new ArrayList<>(0);
  private final List<AnnotationData> qualifiers = new ArrayList<>(0);

  Annotations(List<AnnotationData> declared, Descriptions descriptions) {
    this(declared, descriptions, false);
  }

  private Annotations(
      List<AnnotationData> declared, Descriptions descriptions, boolean inWrittenOrder) {
    this.descriptions = descriptions;
    this.declared = declared;
    this.inWrittenOrder = inWrittenOrder;
    for (AnnotationData annotation : ordered(declared)) {
      add(annotation, new ArrayList<>(0));
    }
  }

  static List<AnnotationData> asWritten(List<AnnotationData> annotations) {
    return annotations instanceof ScannedClass.Sorted sorted ? sorted.asWritten() : annotations;
  }

  /** ClassGraph gives annotations by name, so reflection's are put in that order too. */
  private List<AnnotationData> ordered(List<AnnotationData> annotations) {
    if (inWrittenOrder) {
      return asWritten(annotations);
    }
    if (annotations.size() < 2) {
      return annotations;
    }
    List<AnnotationData> sorted = new ArrayList<>(annotations);
    sorted.sort(BY_NAME);
    return sorted;
  }

  private void add(AnnotationData annotation, List<String> enclosing) {
    String name = annotation.type().name;
    boolean inert = Descriptions.isInert(name);
    ClassDescription type =
        inert || isOfKotlin(name) || enclosing.contains(name)
            ? null
            : descriptions.find(annotation.type());
    List<AnnotationData> meta = type == null ? List.of() : type.annotations();
    boolean isMetadata = carries(meta, API + "MetadataAnnotation");
    if (!isMetadata
        && annotation.values().get("value") instanceof List<?> repeated
        && !repeated.isEmpty()
        && repeated.get(0) instanceof AnnotationData first
        && (inert || isRepeatable(first))) {
      for (Object each : repeated) {
        add((AnnotationData) each, enclosing);
      }
      return;
    }
    all.add(annotation);
    if (name.startsWith(API)) {
      append(ofApi, name.substring(API.length()), annotation);
    } else {
      allOfApi = false;
    }
    if (isMetadata || name.equals(API + "ExportMetadata")) {
      metadata.add(annotation);
    }
    if (carries(meta, "jakarta.inject.Qualifier") || carries(meta, "javax.inject.Qualifier")) {
      qualifiers.add(annotation);
    }
    if (!meta.isEmpty()) {
      withShorthands = true;
      List<String> deeper = new ArrayList<>(enclosing);
      deeper.add(name);
      for (AnnotationData each : ordered(meta)) {
        if (!each.type().name.startsWith("java.")) {
          add(each, deeper);
        }
      }
    }
  }

  private static boolean isOfKotlin(String name) {
    return name.startsWith("kotlin.");
  }

  boolean isRepeatable(AnnotationData annotation) {
    ClassDescription type = descriptions.find(annotation.type());
    return type != null && carries(type.annotations(), "java.lang.annotation.Repeatable");
  }

  private static boolean carries(List<AnnotationData> annotations, String name) {
    for (AnnotationData annotation : annotations) {
      if (annotation.type().is(name)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the annotations of one of Mortise's types, given by its simple name. */
  List<AnnotationData> all(String simpleName) {
    return ofApi.getOrDefault(simpleName, List.of());
  }

  @Nullable AnnotationData first(String simpleName) {
    List<AnnotationData> found = all(simpleName);
    return found.isEmpty() ? null : found.get(0);
  }

  boolean has(String simpleName) {
    return first(simpleName) != null;
  }

  boolean hasJakarta(String simpleName) {
    return !allOfApi && carries(all, "jakarta.inject.".concat(simpleName));
  }

  boolean hasJavax(String simpleName) {
    return !allOfApi && carries(all, "javax.inject.".concat(simpleName));
  }

  boolean hasInject() {
    return !all.isEmpty() && (hasJakarta("Inject") || hasJavax("Inject"));
  }

  boolean imports() {
    return has("Import") || has("ImportMany");
  }

  /** Returns each annotation, followed by those that it carries. */
  List<AnnotationData> all() {
    return all;
  }

  boolean hasMetadata() {
    return !metadata.isEmpty();
  }

  boolean hasAnyOf(List<String> classNames) {
    for (String name : classNames) {
      if (carries(all, name)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether an annotation of this simple name is there, from whichever package. */
  boolean hasAnyNamed(String simpleName) {
    for (AnnotationData annotation : all) {
      if (annotation.type().simpleName().equals(simpleName)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the contract names given by {@code @Named} and qualifiers; more than one is a fault. Of
   * those of {@code javax.inject}, one counts, and only if there is no other.
   */
  List<String> names() {
    List<String> names = names("jakarta.inject.");
    if (names.isEmpty()) {
      List<String> older = names("javax.inject.");
      return older.size() > 1 ? new ArrayList<>(older.subList(0, 1)) : older;
    }
    return names;
  }

  /** Returns the names that Spring's {@code @Qualifier} gives, which count only on an import. */
  List<String> springNames() {
    List<String> names = new ArrayList<>(0);
    for (AnnotationData annotation : all) {
      ClassDescription type =
          withShorthands
                  && !Descriptions.isInert(annotation.type().name)
                  && !isOfKotlin(annotation.type().name)
              ? descriptions.find(annotation.type())
              : null;
      if (annotation.type().is(SPRING_QUALIFIER) && !annotation.text("value").isEmpty()) {
        names.add(annotation.text("value"));
      } else if (type != null
          && !qualifiers.contains(annotation)
          && carries(type.annotations(), SPRING_QUALIFIER)) {
        names.add(spell(annotation, descriptions));
      }
    }
    return names.size() > 1 ? names.subList(0, 1) : names;
  }

  /** Returns the names that the annotations of one package give. */
  List<String> names(String prefix) {
    List<String> names = new ArrayList<>(0);
    for (AnnotationData annotation : all) {
      String type = annotation.type().name;
      if (type.startsWith(prefix)
          && type.endsWith(".Named")
          && !annotation.text("value").isEmpty()) {
        names.add(annotation.text("value"));
      }
    }
    for (AnnotationData qualifier : qualifiers) {
      ClassDescription type = descriptions.find(qualifier.type());
      if (type != null && carries(type.annotations(), prefix + "Qualifier")) {
        names.add(spell(qualifier, descriptions));
      }
    }
    return names;
  }

  /** Spells a qualifier out as a contract name, the same from either reader. */
  static String spell(AnnotationData qualifier, Descriptions descriptions) {
    Map<String, Object> members = members(qualifier, descriptions);
    String text = members.toString();
    return "@"
        + qualifier.type().name
        + (members.isEmpty() ? "" : "(" + text.substring(1, text.length() - 1) + ")");
  }

  /** Returns the annotations that give metadata, in the order in which they are written. */
  List<AnnotationData> metadata() {
    // The scan leaves Mortise's own repeated annotations in their order.
    boolean plain = !withShorthands && metadata.size() == all("ExportMetadata").size();
    return inWrittenOrder
            || metadata.isEmpty()
            || plain
            || (metadata.size() == 1 && !isRepeatable(metadata.get(0)))
        ? metadata
        : new Annotations(declared, descriptions, true).metadata;
  }

  static <K, V> void append(Map<K, List<V>> given, K key, V value) {
    List<V> values = given.get(key);
    if (values == null) {
      values = new ArrayList<>(1);
      given.put(key, values);
    }
    values.add(value);
  }

  static Map<String, Object> members(AnnotationData annotation, Descriptions descriptions) {
    ClassDescription type = descriptions.find(annotation.type());
    Map<String, Object> members = new TreeMap<>(type == null ? Map.of() : type.defaults());
    members.putAll(annotation.values());
    for (Map.Entry<String, Object> member : members.entrySet()) {
      member.setValue(plain(member.getValue(), descriptions));
    }
    return members;
  }

  private static Object plain(Object value, Descriptions descriptions) {
    if (value instanceof List<?> list) {
      List<Object> elements = new ArrayList<>();
      for (Object element : list) {
        elements.add(plain(element, descriptions));
      }
      return List.copyOf(elements);
    }
    return value instanceof AnnotationData nested
        ? Collections.unmodifiableMap(members(nested, descriptions))
        : value;
  }
}
