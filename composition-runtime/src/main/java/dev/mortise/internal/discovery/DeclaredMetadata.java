package dev.mortise.internal.discovery;

import dev.mortise.internal.model.MetadataMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The metadata of one export, from the annotations of one element or of several, each laid over the
 * last.
 */
final class DeclaredMetadata {
  private final Descriptions descriptions;
  private final Map<String, Object> entries = new TreeMap<>();
  private final Map<String, List<Map<String, Object>>> byAnnotation = new TreeMap<>();
  private final List<String> repeatable = new ArrayList<>(0);

  DeclaredMetadata(Descriptions descriptions) {
    this.descriptions = descriptions;
  }

  /** A key that one element gives several times has the list of its values, in their order. */
  DeclaredMetadata overlay(Annotations element) {
    Map<String, List<Object>> given = new TreeMap<>();
    Map<String, List<Object>> byKey = new TreeMap<>();
    Map<String, List<Map<String, Object>>> uses = new TreeMap<>();
    for (AnnotationData annotation : element.metadata()) {
      if (annotation.type().is("dev.mortise.ExportMetadata")) {
        Annotations.append(given, annotation.text("key"), annotation.text("value"));
        Annotations.append(byKey, annotation.text("key"), annotation.text("value"));
        continue;
      }
      Map<String, Object> members = Annotations.members(annotation, descriptions);
      for (Map.Entry<String, Object> member : members.entrySet()) {
        Annotations.append(given, member.getKey(), member.getValue());
      }
      Annotations.append(uses, annotation.type().name, members);
      if (element.isRepeatable(annotation)) {
        repeatable.add(annotation.type().name);
      }
    }
    // A subtype's @ExportMetadata may replace one member of an inherited annotation.
    for (List<Map<String, Object>> inherited : byAnnotation.values()) {
      for (Map.Entry<String, List<Object>> entry : byKey.entrySet()) {
        if (inherited.size() == 1) {
          inherited.get(0).replace(entry.getKey(), oneOrAll(entry.getValue()));
        }
      }
    }
    byAnnotation.putAll(uses);
    for (Map.Entry<String, List<Object>> entry : given.entrySet()) {
      entries.put(entry.getKey(), oneOrAll(entry.getValue()));
    }
    return this;
  }

  private static Object oneOrAll(List<Object> values) {
    return values.size() == 1 ? values.get(0) : List.copyOf(values);
  }

  MetadataMap build(@Nullable ClassLoader loader) {
    if (entries.isEmpty()) {
      return MetadataMap.EMPTY;
    }
    Map<String, List<Map<String, Object>>> needed = new TreeMap<>();
    for (Map.Entry<String, List<Map<String, Object>>> uses : byAnnotation.entrySet()) {
      if (repeatable.contains(uses.getKey())
          || !entries.entrySet().containsAll(uses.getValue().get(0).entrySet())) {
        List<Map<String, Object>> frozen = new ArrayList<>();
        for (Map<String, Object> use : uses.getValue()) {
          frozen.add(Collections.unmodifiableMap(use));
        }
        needed.put(uses.getKey(), frozen);
      }
    }
    return new MetadataMap(entries, needed.isEmpty() ? Map.of() : needed, loader);
  }
}
