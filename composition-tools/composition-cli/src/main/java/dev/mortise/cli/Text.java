package dev.mortise.cli;

import dev.mortise.report.Origin;

/** Spells names, most of which come from plug-ins that nobody has vouched for. */
final class Text {
  private Text() {}

  /** Escapes control characters as reports do, so that a name cannot forge a line. */
  static String line(String text) {
    return Origin.of(text).toString();
  }

  /** Drops the packages from the type names in a part's name or a contract. */
  static String shortened(String name) {
    int quote = name.indexOf('"') < 0 ? name.length() : name.indexOf('"');
    return name.substring(0, quote).replaceAll("(?<![\\w.$])(?:\\p{Ll}\\w*\\.)++(?=\\p{Lu})", "")
        + name.substring(quote);
  }

  /** Returns whether a user's word names a class or member, with or without what leads up to it. */
  static boolean names(String word, String fullName) {
    String full = plain(fullName);
    return full.equals(plain(word)) || full.endsWith("." + plain(word));
  }

  private static String plain(String name) {
    return name.replace('$', '.').replace("()", "").replace(" ", "");
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
