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

  private static final Comparator<AnnotationData> BY_NAME =
      new Comparator<>() {
        @Override
        public int compare(AnnotationData a, AnnotationData b) {
          return a.type().name.compareTo(b.type().name);
        }
      };

  private final Descriptions descriptions;
  private final List<AnnotationData> all = new ArrayList<>();
  private final Map<String, List<AnnotationData>> ofApi = new HashMap<>(4);
  private final List<AnnotationData> metadata = new ArrayList<>(0);
  private final List<AnnotationData> qualifiers = new ArrayList<>(0);

  Annotations(List<AnnotationData> declared, Descriptions descriptions) {
    this.descriptions = descriptions;
    for (AnnotationData annotation : byName(declared)) {
      add(annotation, new ArrayList<>(0));
    }
  }

  /** ClassGraph gives annotations in this order, so reflection's are put in it too. */
  private static List<AnnotationData> byName(List<AnnotationData> annotations) {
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
        inert || enclosing.contains(name) ? null : descriptions.find(annotation.type());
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
    }
    if (isMetadata) {
      metadata.add(annotation);
    }
    if (carries(meta, "jakarta.inject.Qualifier")) {
      qualifiers.add(annotation);
    }
    if (!meta.isEmpty()) {
      List<String> deeper = new ArrayList<>(enclosing);
      deeper.add(name);
      for (AnnotationData each : byName(meta)) {
        if (!each.type().name.startsWith("java.")) {
          add(each, deeper);
        }
      }
    }
  }

  private boolean isRepeatable(AnnotationData annotation) {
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
    return carries(all, "jakarta.inject." + simpleName);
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
   * Returns the contract names given by {@code @Named} and qualifiers; more than one is a fault.
   */
  List<String> names() {
    List<String> names = new ArrayList<>(0);
    for (AnnotationData annotation : all) {
      if (annotation.type().is("jakarta.inject.Named") && !annotation.text("value").isEmpty()) {
        names.add(annotation.text("value"));
      }
    }
    for (AnnotationData qualifier : qualifiers) {
      names.add(spell(qualifier, descriptions));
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

  /**
   * Returns the metadata entries. A key that is given more than once has the list of its values.
   */
  Map<String, Object> metadata() {
    Map<String, List<Object>> given = new TreeMap<>();
    for (AnnotationData entry : all("ExportMetadata")) {
      append(given, entry.text("key"), entry.text("value"));
    }
    for (AnnotationData annotation : metadata) {
      for (Map.Entry<String, Object> member : members(annotation, descriptions).entrySet()) {
        append(given, member.getKey(), member.getValue());
      }
    }
    Map<String, Object> entries = new TreeMap<>();
    for (Map.Entry<String, List<Object>> entry : given.entrySet()) {
      List<Object> values = entry.getValue();
      // ClassGraph sorts annotations and reflection does not, so neither order can be kept.
      if (values.size() > 1 && !metadata.isEmpty()) {
        values.sort(Comparator.comparing(Object::toString));
      }
      entries.put(entry.getKey(), values.size() == 1 ? values.get(0) : List.copyOf(values));
    }
    return entries;
  }

  private static <V> void append(Map<String, List<V>> given, String key, V value) {
    List<V> values = given.get(key);
    if (values == null) {
      values = new ArrayList<>(1);
      given.put(key, values);
    }
    values.add(value);
  }

  private static Map<String, Object> members(AnnotationData annotation, Descriptions descriptions) {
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
