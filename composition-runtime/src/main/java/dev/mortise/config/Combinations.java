package dev.mortise.config;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/** Checks which attributes go together, which a schema cannot say. */
final class Combinations {
  private Combinations() {}

  static void check(Node node, Mistakes mistakes) {
    Set<String> properties = new HashSet<>();
    for (Node child : node.children) {
      check(child, mistakes);
      if (child.has("property") && !properties.add(child.get("property"))) {
        mistakes.damage(child, "The property \"" + child.get("property") + "\" is set twice.");
      }
    }
    if (node.damaged) {
      return;
    }
    switch (node.tag) {
      case "value", "arg", "set", "item" -> checkValue(node, mistakes);
      case "part" -> {
        String lifetime = node.get("lifetime", "");
        if (node.has("scope") != (lifetime.equals("scoped") || lifetime.equals("per-call"))) {
          mistakes.damage(
              node, "\"scope\" and the lifetime \"scoped\" or \"per-call\" go only together.");
        }
      }
      case "disable" -> {
        if (!node.has("contract") && (node.has("name") || !node.has("class"))) {
          mistakes.damage(
              node, "<disable> needs a \"class\", or a \"contract\" with any \"name\".");
        }
      }
      default -> {}
    }
  }

  private static void checkValue(Node node, Mistakes mistakes) {
    Stream<Boolean> sources =
        Stream.of(
            !node.text.value().isEmpty(),
            !node.children("item").isEmpty(),
            node.has("static"),
            node.has("import"));
    if (sources.filter(given -> given).count() > 1) {
      mistakes.damage(node, node + " takes only one of text, <item>s, \"static\" and \"import\".");
    } else if (node.has("name") && !node.has("import") && !node.tag.equals("value")) {
      mistakes.damage(
          node, "In " + node + ", \"name\" is that of a contract, and needs \"import\".");
    }
  }
}
