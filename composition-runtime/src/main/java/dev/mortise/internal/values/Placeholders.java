package dev.mortise.internal.values;

import dev.mortise.internal.logging.Secrets;
import java.util.ArrayList;
import java.util.List;

/**
 * Fills in {@code ${NAME:default}} from system properties and the environment. There is no telling
 * which values are secret, so all are, for as long as this is reachable.
 */
public final class Placeholders {
  private static final int DEEPEST = 8;

  private final boolean masks;

  private Placeholders(boolean masks) {
    this.masks = masks;
  }

  public static Placeholders forValues() {
    return new Placeholders(true);
  }

  /** A profile's name reaches no part, and masking "test" would garble many a message. */
  public static Placeholders forProfiles() {
    return new Placeholders(false);
  }

  public Text fill(String text) {
    return text.contains("${") ? fill(text, 0) : Text.plain(text);
  }

  private Text fill(String text, int depth) {
    StringBuilder value = new StringBuilder();
    StringBuilder shown = new StringBuilder();
    List<String> unset = new ArrayList<>();
    boolean isSecret = false;
    int at = 0;
    while (at < text.length()) {
      if (text.startsWith("${", at)) {
        int end = closingBrace(text, at);
        String[] nameAndDefault = text.substring(at + 2, end).split(":", 2);
        String name = nameAndDefault[0].strip();
        if (name.isEmpty() || name.contains("${") || depth == DEEPEST) {
          throw new Mistake("A placeholder must be ${NAME} or ${NAME:default}.");
        }
        String found = System.getProperty(name, System.getenv(name));
        if (found == null && nameAndDefault.length == 1) {
          unset.add(name);
        } else {
          value.append(hide(found != null ? found : fill(nameAndDefault[1], depth + 1).value()));
        }
        shown.append("${").append(name).append('}');
        isSecret = true;
        at = end + 1;
      } else {
        at += text.startsWith("$${", at) ? 1 : 0;
        int end = at + (text.startsWith("${", at) ? 2 : 1);
        value.append(text, at, end);
        shown.append(text, at, end);
        at = end;
      }
    }
    if (!unset.isEmpty()) {
      throw new Mistake(
          "No system property or environment variable is called "
              + String.join(" or ", unset)
              + ". Set it, or give a default, as in ${"
              + unset.get(0)
              + ":default}."
              + Hints.nearest(unset.get(0), namesThatAreSet()));
    }
    return new Text(value.toString(), shown.toString(), isSecret);
  }

  /** Keeps a value out of messages, and returns it. */
  public String hide(String secret) {
    if (!masks) {
      return secret;
    }
    Secrets.hide(this, secret.strip());
    // It may be read as a list, whose items a part sees one by one.
    for (String item : secret.split(",", -1)) {
      Secrets.hide(this, item.strip());
    }
    return secret;
  }

  private static List<String> namesThatAreSet() {
    List<String> names = new ArrayList<>(System.getenv().keySet());
    names.addAll(System.getProperties().stringPropertyNames());
    return names;
  }

  private static int closingBrace(String text, int start) {
    int depth = 0;
    for (int i = start; i < text.length(); i++) {
      if (text.charAt(i) == '{') {
        depth++;
      } else if (text.charAt(i) == '}' && --depth == 0) {
        return i;
      }
    }
    throw new Mistake("A placeholder lacks its closing brace; write $${ for a plain ${.");
  }
}
