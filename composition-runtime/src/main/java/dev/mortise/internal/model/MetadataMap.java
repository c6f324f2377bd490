package dev.mortise.internal.model;

import dev.mortise.Metadata;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The metadata of an export. */
public final class MetadataMap implements Metadata {
  public static final MetadataMap EMPTY = new MetadataMap(Map.of(), null);

  private final Map<String, Object> entries;

  /** By annotation type, the members of each use; only where the entries do not tell them. */
  public final Map<String, List<Map<String, Object>>> byAnnotation;

  /** Weak, so that metadata which someone keeps does not keep its plug-in loaded. */
  private final WeakReference<@Nullable ClassLoader> loader;

  /** Takes over the entries. Class names in them are read through the loader. */
  public MetadataMap(Map<String, Object> entries, @Nullable ClassLoader loader) {
    this(entries, Map.of(), loader);
  }

  public MetadataMap(
      Map<String, Object> entries,
      Map<String, List<Map<String, Object>>> byAnnotation,
      @Nullable ClassLoader loader) {
    this.entries = Collections.unmodifiableMap(entries);
    this.byAnnotation = byAnnotation;
    this.loader = new WeakReference<>(loader);
  }

  /** Returns whether every condition, {@code key} or {@code key=value}, holds. */
  public boolean satisfies(List<String> conditions) {
    return conditions.isEmpty() || firstUnmet(conditions) == null;
  }

  public @Nullable String firstUnmet(List<String> conditions) {
    for (String condition : conditions) {
      int equals = condition.indexOf('=');
      Object value = entries.get(equals < 0 ? condition : condition.substring(0, equals).strip());
      if (value == null
          || (equals >= 0 && !reads(value, condition.substring(equals + 1).strip()))) {
        return condition;
      }
    }
    return byAnnotation.isEmpty() ? null : firstUnmetTogether(conditions);
  }

  /** The members of a repeated annotation must have the wanted values in one of its uses. */
  private @Nullable String firstUnmetTogether(List<String> conditions) {
    for (List<Map<String, Object>> all : byAnnotation.values()) {
      List<Map<String, Object>> uses = new ArrayList<>(all);
      Set<String> keys = new HashSet<>();
      for (String condition : conditions) {
        List<String> wanted = List.of(condition.split("=", 2));
        String key = wanted.get(0).strip();
        // Two values of one key ask for two uses.
        if (wanted.size() == 2
            && keys.add(key)
            && all.stream().anyMatch(use -> gives(use, key, wanted.get(1)))) {
          uses.removeIf(use -> !gives(use, key, wanted.get(1)));
        }
        if (uses.isEmpty()) {
          return condition;
        }
      }
    }
    return null;
  }

  private static boolean gives(Map<String, Object> use, String key, String text) {
    Object value = use.get(key);
    return value != null && reads(value, text.strip());
  }

  private static boolean reads(Object value, String text) {
    if (value instanceof Collection<?> several) {
      for (Object element : several) {
        if (reads(element, text)) {
          return true;
        }
      }
      return false;
    }
    return MetadataValues.text(value).equals(text);
  }

  /** Returns the value of an entry converted to a type; for a list, each of its elements. */
  public List<Object> valuesAs(String key, TypeRef type) {
    List<Object> values = new ArrayList<>();
    for (Object value : MetadataValues.elements(entries.get(key))) {
      values.add(MetadataValues.convert(key, value, type, loader.get()));
    }
    return values;
  }

  @Override
  public Map<String, Object> asMap() {
    return entries;
  }

  @Override
  public <V> V as(Class<V> annotationOrInterfaceOrRecord) {
    return MetadataValues.view(
        entriesFor(annotationOrInterfaceOrRecord), annotationOrInterfaceOrRecord, loader.get());
  }

  /** An annotation is filled from its own use, and a container from those of what it contains. */
  private Map<String, Object> entriesFor(Class<?> view) {
    if (byAnnotation.isEmpty() || !view.isAnnotation()) {
      return entries;
    }
    List<Map<String, Object>> uses = byAnnotation.get(view.getName());
    if (uses != null) {
      return uses.size() == 1 ? uses.get(0) : entries;
    }
    for (Method member : view.getDeclaredMethods()) {
      Class<?> element = member.getReturnType().getComponentType();
      if (member.getName().equals("value")
          && element != null
          && byAnnotation.containsKey(element.getName())) {
        return Map.of("value", byAnnotation.get(element.getName()));
      }
    }
    return entries;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MetadataMap that && entries.equals(that.entries);
  }

  @Override
  public int hashCode() {
    return entries.hashCode();
  }

  @Override
  public String toString() {
    return entries.toString();
  }
}
