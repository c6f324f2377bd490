package dev.mortise.internal.descriptor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Orders any version strings as Maven 3.9 does. */
public final class Versions {
  /**
   * A release has the empty qualifier. Unknown qualifiers come after these, in alphabetical order.
   */
  private static final List<String> QUALIFIERS =
      List.of("alpha", "beta", "milestone", "rc", "snapshot", "", "sp");

  /** Starts a lesser section: at a hyphen, and where digits and letters meet. */
  private static final String SECTION = "-";

  private Versions() {}

  public static int compare(String first, String second) {
    List<String> a = items(first);
    List<String> b = items(second);
    int order = 0;
    for (int i = 0; order == 0 && i < Math.max(a.size(), b.size()); i++) {
      order =
          i >= a.size()
              ? -compareToNothing(b.get(i))
              : i >= b.size() ? compareToNothing(a.get(i)) : compareItems(a.get(i), b.get(i));
    }
    return order;
  }

  private static int compareToNothing(String item) {
    return item.equals(SECTION) ? 0 : compareItems(item, isNumber(item) ? "0" : "");
  }

  private static int compareItems(String a, String b) {
    int order = Integer.compare(rank(a), rank(b));
    if (order == 0 && isNumber(a)) {
      order = Integer.compare(a.length(), b.length());
    }
    return order != 0 ? order : a.compareTo(b);
  }

  /** Qualifiers come first, then a further section, then numbers. */
  private static int rank(String item) {
    int known = QUALIFIERS.indexOf(item);
    return known >= 0
        ? known
        : QUALIFIERS.size() + (isNumber(item) ? 2 : item.equals(SECTION) ? 1 : 0);
  }

  private static List<String> items(String version) {
    String text = version.toLowerCase(Locale.ROOT);
    List<String> items = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.' || c == '-') {
        items.add(normalized(text.substring(start, i), false));
        start = i + 1;
        if (c == '-') {
          items.add(SECTION);
        }
      } else if (i > start && isDigit(c) != isDigit(text.charAt(i - 1))) {
        addUnseparated(normalized(text.substring(start, i), true), items);
        items.add(SECTION);
        start = i;
      }
    }
    if (start < text.length()) {
      addUnseparated(normalized(text.substring(start), false), items);
    }
    return withoutPadding(items);
  }

  /** A qualifier at the end or before a digit has a section of its own, so 1.RC2 is 1-rc-2. */
  private static void addUnseparated(String item, List<String> items) {
    if (!isNumber(item) && !items.isEmpty() && !items.get(items.size() - 1).equals(SECTION)) {
      items.add(SECTION);
    }
    items.add(item);
  }

  /**
   * Drops the zeros and release qualifiers that end a section, and the empty sections at the end.
   */
  private static List<String> withoutPadding(List<String> items) {
    List<String> kept = new ArrayList<>();
    boolean endsSection = true;
    for (int i = items.size() - 1; i >= 0; i--) {
      String item = items.get(i);
      boolean section = item.equals(SECTION);
      if (section ? !kept.isEmpty() : !(endsSection && (item.isEmpty() || item.equals("0")))) {
        kept.add(item);
        endsSection = section;
      }
    }
    Collections.reverse(kept);
    return kept;
  }

  private static String normalized(String item, boolean beforeDigit) {
    if (isNumber(item)) {
      int first = 0;
      while (first < item.length() - 1 && item.charAt(first) == '0') {
        first++;
      }
      return item.substring(first);
    }
    return switch (item) {
      case "" -> "0";
      case "a" -> beforeDigit ? "alpha" : item;
      case "b" -> beforeDigit ? "beta" : item;
      case "m" -> beforeDigit ? "milestone" : item;
      case "cr" -> "rc";
      case "ga", "final", "release" -> "";
      default -> item;
    };
  }

  private static boolean isNumber(String item) {
    return !item.isEmpty() && isDigit(item.charAt(0));
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
