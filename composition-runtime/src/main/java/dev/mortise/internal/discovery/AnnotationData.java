package dev.mortise.internal.discovery;

import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * An annotation as plain data. An enum constant or class is its name, an array is a list, and a
 * nested annotation is another of these. Members at their default may be absent.
 */
record AnnotationData(TypeRef type, Map<String, Object> values) {
  String text(String member) {
    return values.getOrDefault(member, "").toString();
  }

  int number(String member) {
    return values.get(member) instanceof Integer number ? number : 0;
  }

  List<String> texts(String member) {
    List<String> texts = new ArrayList<>();
    if (values.get(member) instanceof List<?> list) {
      for (Object element : list) {
        texts.add(element.toString());
      }
    }
    return texts;
  }

  /** Returns the name of a class-valued member; empty if it is at its default. */
  String className(String member) {
    String name = text(member);
    return name.equals("void") || name.equals("java.lang.annotation.Annotation") ? "" : name;
  }
}
