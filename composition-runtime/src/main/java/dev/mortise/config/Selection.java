package dev.mortise.config;

import dev.mortise.internal.values.Hints;
import dev.mortise.internal.values.Mistake;
import dev.mortise.internal.values.Placeholders;
import dev.mortise.internal.values.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses the entries that are in force under a profile, and spells them out. */
final class Selection {
  private static final List<String> TYPE_ATTRIBUTES =
      List.of("class", "contract", "type", "import", "annotation");

  private final Placeholders placeholders;
  private final Mistakes mistakes;
  private final Map<String, String> aliases = new HashMap<>();
  private final TypeNames typeNames = new TypeNames(aliases);

  private Selection(Placeholders placeholders, Mistakes mistakes) {
    this.placeholders = placeholders;
    this.mistakes = mistakes;
  }

  static List<Entry> entries(
      Node root, @Nullable String profile, Placeholders placeholders, Mistakes mistakes) {
    Combinations.check(root, mistakes);
    return new Selection(placeholders, mistakes).select(root, profile);
  }

  private List<Entry> select(Node root, @Nullable String wanted) {
    Node profile = profile(root, wanted);
    List<Node> sections = profile == null ? List.of(root) : List.of(root, profile);
    for (Node section : sections) {
      byName(section, "alias")
          .forEach((name, alias) -> aliases.put(name, alias.get("type", "Object")));
    }
    Set<String> aliasNames = Set.copyOf(aliases.keySet());
    Map<String, Node> values = new HashMap<>();
    sections.forEach(section -> values.putAll(byName(section, "value")));
    List<Entry> entries = new ArrayList<>();
    Map<Object, Node> seen = new HashMap<>();
    for (Node section : sections) {
      for (Node node : section.children) {
        if (node.tag.equals("alias")
            || node.tag.equals("profile")
            || (node.tag.equals("value") && values.get(node.get("name", "")) != node)) {
          continue;
        }
        spellOut(node);
        Object meaning = node.meaning();
        Node twin =
            node.damaged || node.tag.equals("disable") ? null : seen.putIfAbsent(meaning, node);
        if (twin == null) {
          entries.add(new Entry(node, meaning, section != root, aliasNames));
        } else {
          mistakes.add(node.line, "This " + node + " repeats that of line " + twin.line + ".");
        }
      }
    }
    return entries;
  }

  private @Nullable Node profile(Node root, @Nullable String wanted) {
    Map<String, Node> profiles = byName(root, "profile");
    Text name =
        wanted != null
            ? Text.plain(wanted)
            : mistakes.attempt(
                root, () -> Placeholders.forProfiles().fill(root.get("profile", "")));
    if (name == null || name.value().isBlank()) {
      return null;
    }
    Node profile = profiles.get(name.value().strip());
    if (profile == null) {
      mistakes.add(
          root.line,
          name
              + " is no profile of this file."
              + Hints.nearestOrAll(name.value(), profiles.keySet()));
    }
    return profile;
  }

  private Map<String, Node> byName(Node section, String tag) {
    Map<String, Node> named = new HashMap<>();
    for (Node node : section.children(tag)) {
      Node twin = node.has("name") ? named.putIfAbsent(node.get("name"), node) : null;
      if (twin != null) {
        mistakes.add(
            node.line,
            "The "
                + tag
                + " \""
                + node.get("name")
                + "\" is declared at line "
                + twin.line
                + " already.");
      }
    }
    return named;
  }

  private void spellOut(Node node) {
    for (String attribute : TYPE_ATTRIBUTES) {
      if (node.has(attribute)) {
        replace(
            node, attribute, mistakes.attempt(node, () -> typeNames.spell(node.get(attribute))));
      }
    }
    if (node.has("static")) {
      replace(node, "static", mistakes.attempt(node, () -> spellStatic(node.get("static"))));
    }
    if (node.attributes.values().stream().anyMatch(value -> value.contains("${"))) {
      mistakes.damage(node, "Attributes take no placeholders, as reports show them.");
    }
    Text text = mistakes.attempt(node, () -> placeholders.fill(node.text.value()));
    if (text == null) {
      node.damaged = true;
    } else if (text.isSecret() && node.tag.equals("meta")) {
      mistakes.damage(node, "Metadata takes no placeholders, as reports show it.");
    } else {
      node.text = text;
    }
    node.children.forEach(this::spellOut);
  }

  private String spellStatic(String reference) {
    int at = reference.indexOf('@');
    if (at < 1) {
      throw new Mistake(
          "\"" + reference + "\" must be member@Class, as in separator@java.io.File.");
    }
    return reference.substring(0, at).strip() + "@" + typeNames.spell(reference.substring(at + 1));
  }

  private static void replace(Node node, String attribute, @Nullable String value) {
    if (value == null) {
      node.attributes.remove(attribute);
      node.damaged = true;
    } else {
      node.attributes.put(attribute, value);
    }
  }
}
