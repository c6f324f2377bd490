package dev.mortise.tests.index;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.*;
import java.util.stream.Collectors;

/** Spells out every field of a definition by reflection, so that a new field is compared too. */
final class Model {
  /** These tell where and when a definition was read, not what it says. */
  private static final Set<String> CIRCUMSTANCES =
      Set.of("sequence", "origin", "pluginId", "loader", "loaded");

  private Model() {}

  /** Returns one line for each value, by the name of the part. */
  static Map<String, List<String>> of(List<? extends PartDefinition> parts) {
    Map<String, List<String>> all = new TreeMap<>();
    for (PartDefinition part : parts) {
      List<String> lines = new ArrayList<>();
      spell("", part, lines);
      if (all.put(part.name(), lines) != null) {
        throw new AssertionError(part + " is there twice");
      }
    }
    return all;
  }

  private static void spell(String path, Object value, List<String> lines) {
    if (value instanceof List<?> list) {
      lines.add(path + " has " + list.size());
      for (int i = 0; i < list.size(); i++) {
        spell(path + "[" + i + "]", list.get(i), lines);
      }
    } else if (value instanceof Map<?, ?> map) {
      lines.add(path + " has the keys " + map.keySet());
      map.forEach((key, entry) -> spell(path + "[" + key + "]", entry, lines));
    } else if (value instanceof TypeRef type) {
      lines.add(path + " = " + spell(type));
    } else if (value instanceof Enum<?> constant) {
      lines.add(path + " = " + constant.name());
    } else if (value == null) {
      lines.add(path + " = null");
    } else if (value.getClass().getName().startsWith("java.")) {
      lines.add(path + " = " + value.getClass().getSimpleName() + " " + ascii(value.toString()));
    } else {
      spellFields(path, value, lines);
    }
  }

  private static void spellFields(String path, Object value, List<String> lines) {
    for (Field field : value.getClass().getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers()) && !CIRCUMSTANCES.contains(field.getName())) {
        field.setAccessible(true);
        try {
          Object content = field.get(value);
          spell(path + "." + field.getName(), content == value ? "itself" : content, lines);
        } catch (IllegalAccessException e) {
          throw new LinkageError(field.toString(), e);
        }
      }
    }
  }

  private static String spell(TypeRef type) {
    return type.kind
        + " "
        + type.name
        + (type.arguments.isEmpty() ? "" : type.arguments.stream().map(Model::spell).toList());
  }

  private static String ascii(String text) {
    return text.chars()
        .mapToObj(c -> c >= ' ' && c < 127 ? Character.toString(c) : "\\u%04x".formatted(c))
        .collect(Collectors.joining());
  }
}
