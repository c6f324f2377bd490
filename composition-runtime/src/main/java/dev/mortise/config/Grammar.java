package dev.mortise.config;

import dev.mortise.internal.values.Hints;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The elements and attributes of version 1, as {@code mortise-1.xsd} has them. The JDK's validator
 * would take longer to start than all else here, and suggests no names.
 */
final class Grammar {
  private record Rule(
      List<String> required, List<String> optional, List<String> children, boolean hasText) {}

  private static final String ENTRIES = "alias value part interceptor decorator disable";
  private static final Map<String, Rule> RULES =
      Map.ofEntries(
          rule("mortise", "version", "profile", ENTRIES + " profile", false),
          rule("profile", "name", "", ENTRIES, false),
          rule("alias", "name type", "", "", false),
          rule("value", "name", "type static trim priority plugin", "item meta", true),
          rule(
              "part",
              "class",
              "contract name priority lifetime scope plugin",
              "arg set meta export",
              false),
          rule("interceptor", "class", "order plugin", "calls arg set", false),
          rule("decorator", "class contract", "name order plugin", "arg set", false),
          rule("disable", "", "class contract name plugin", "", false),
          rule("arg", "", "type import name static trim", "item", true),
          rule("set", "property", "type import name static trim", "item", true),
          rule("item", "", "static trim", "", true),
          rule("meta", "key", "", "", true),
          rule("export", "contract", "name", "", false),
          rule("calls", "", "contract method annotation where", "", false));
  private static final Map<String, List<String>> CHOICES =
      Map.of(
          "lifetime", List.of("shared", "non-shared", "scoped", "per-call"),
          "trim", List.of("true", "false"));
  private static final Pattern WHOLE_NUMBER = Pattern.compile("[-+]?[0-9]{1,100}");

  private Grammar() {}

  private static Map.Entry<String, Rule> rule(
      String tag, String required, String optional, String children, boolean hasText) {
    return Map.entry(tag, new Rule(words(required), words(optional), words(children), hasText));
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(" "));
  }

  /** Checks a whole file, and returns whether it is of a kind that can be read on. */
  static boolean checkRoot(Node root, Mistakes mistakes) {
    if (!root.tag.equals("mortise")) {
      mistakes.add(
          root.line,
          "The root must be <mortise version=\"1\">, in no namespace, not " + root + ".");
      return false;
    }
    if (!root.get("version", "1").equals("1")) {
      mistakes.add(
          root.line,
          "The file is of version \""
              + root.get("version")
              + "\", but this release of Mortise reads only version 1.");
      return false;
    }
    check(root, mistakes);
    return true;
  }

  /** Records what is wrong in an element, and takes it out. */
  private static void check(Node node, Mistakes mistakes) {
    Rule rule = Objects.requireNonNull(RULES.get(node.tag));
    checkAttributes(node, rule, mistakes);
    if (!rule.hasText && !node.text.value().isEmpty()) {
      mistakes.damage(node, node + " takes no text.");
    }
    for (Iterator<Node> children = node.children.iterator(); children.hasNext(); ) {
      Node child = children.next();
      if (rule.children.contains(child.tag)) {
        check(child, mistakes);
      } else {
        mistakes.add(
            child.line,
            node + " cannot hold " + child + "." + Hints.nearestOrAll(child.tag, rule.children));
        node.damaged = true;
        children.remove();
      }
    }
    if (node.tag.equals("interceptor") && !node.damaged && node.children("calls").isEmpty()) {
      mistakes.damage(node, "<interceptor> needs <calls> to say which; <calls/> selects all.");
    }
  }

  private static void checkAttributes(Node node, Rule rule, Mistakes mistakes) {
    List<String> known = new ArrayList<>(rule.required);
    known.addAll(rule.optional);
    List<String> missing = new ArrayList<>(rule.required);
    for (String name : List.copyOf(node.attributes.keySet())) {
      boolean isKnown = known.contains(name);
      missing.remove(isKnown ? name : Hints.closest(name, known));
      String mistake =
          isKnown
              ? mistakeIn(name, node.get(name))
              : node + " has no attribute \"" + name + "\"." + Hints.nearestOrAll(name, known);
      if (mistake != null) {
        mistakes.damage(node, mistake);
        node.attributes.remove(name);
      }
    }
    for (String name : missing) {
      mistakes.damage(node, node + " needs the attribute \"" + name + "\".");
    }
  }

  private static @Nullable String mistakeIn(String name, String value) {
    List<String> choices = CHOICES.get(name);
    if (value.isEmpty()) {
      return "The attribute \"" + name + "\" is empty.";
    } else if (choices != null && !choices.contains(value)) {
      return "\"" + name + "\" cannot be \"" + value + "\"." + Hints.nearestOrAll(value, choices);
    } else if ((name.equals("priority") || name.equals("order")) && !isInt(value)) {
      return "\"" + name + "\" must be a whole number of 32 bits, not \"" + value + "\".";
    }
    return null;
  }

  private static boolean isInt(String text) {
    return WHOLE_NUMBER.matcher(text).matches() && new BigInteger(text).bitLength() < Integer.SIZE;
  }
}
