package dev.mortise.config;

import dev.mortise.internal.values.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One element of the file. It is no longer changed once its {@link Entry} is made. */
final class Node {
  final String tag;
  final int line;
  final Map<String, String> attributes = new TreeMap<>();
  final List<Node> children = new ArrayList<>();
  Text text = Text.plain("");

  /** Whether a mistake in it is on record, so that reading on would only find its echoes. */
  boolean damaged;

  Node(String tag, int line) {
    this.tag = tag;
    this.line = line;
  }

  boolean has(String attribute) {
    return attributes.containsKey(attribute);
  }

  @Nullable String find(String attribute) {
    return attributes.get(attribute);
  }

  String get(String attribute) {
    return Objects.requireNonNull(attributes.get(attribute), attribute);
  }

  String get(String attribute, String otherwise) {
    return attributes.getOrDefault(attribute, otherwise);
  }

  int number(String attribute) {
    return Integer.parseInt(get(attribute, "0"));
  }

  List<Node> children(String childTag) {
    return children.stream().filter(child -> child.tag.equals(childTag)).toList();
  }

  /** Returns a key that is equal for elements that say the same, wherever they stand. */
  Object meaning() {
    return List.of(tag, attributes, text.value(), children.stream().map(Node::meaning).toList());
  }

  @Override
  public String toString() {
    return "<" + tag + ">";
  }
}
