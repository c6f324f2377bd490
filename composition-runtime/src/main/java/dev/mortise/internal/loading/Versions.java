package dev.mortise.internal.loading;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Orders any version strings as Maven does. */
public final class Versions {
  /**
   * A release has the empty qualifier. Unknown qualifiers come after these, in alphabetical order.
   */
  private static final List<String> QUALIFIERS =
      List.of("alpha", "beta", "milestone", "rc", "snapshot", "", "sp");

  /**
   * A number or a qualifier, which follows a dot, or else a hyphen or a change between digits and
   * letters.
   */
  private record Token(boolean afterHyphen, String text) {
    boolean isNumber() {
      return !text.isEmpty() && isDigit(text.charAt(0));
    }

    boolean isNull() {
      return text.isEmpty() || text.equals("0");
    }
  }

  private Versions() {}

  public static int compare(String first, String second) {
    List<Token> a = tokens(first);
    List<Token> b = tokens(second);
    for (int i = 0; i < Math.max(a.size(), b.size()); i++) {
      int order =
          compare(
              i < a.size() ? a.get(i) : padding(b.get(i)),
              i < b.size() ? b.get(i) : padding(a.get(i)));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private static Token padding(Token other) {
    return new Token(other.afterHyphen, other.isNumber() ? "0" : "");
  }

  private static int compare(Token a, Token b) {
    if (a.isNumber() != b.isNumber()) {
      return a.isNumber() ? 1 : -1;
    }
    if (a.isNumber()) {
      return a.afterHyphen != b.afterHyphen
          ? (a.afterHyphen ? -1 : 1)
          : new BigInteger(a.text).compareTo(new BigInteger(b.text));
    }
    int order = Integer.compare(rank(a.text), rank(b.text));
    return order != 0 ? order : a.text.compareTo(b.text);
  }

  private static int rank(String qualifier) {
    return QUALIFIERS.contains(qualifier) ? QUALIFIERS.indexOf(qualifier) : QUALIFIERS.size();
  }

  private static List<Token> tokens(String version) {
    String text = version.toLowerCase(Locale.ROOT);
    List<Token> tokens = new ArrayList<>();
    boolean afterHyphen = false;
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      boolean separator = i == text.length() || text.charAt(i) == '.' || text.charAt(i) == '-';
      if (separator || (i > start && isDigit(text.charAt(i)) != isDigit(text.charAt(i - 1)))) {
        Token token = new Token(afterHyphen, normalized(text.substring(start, i), !separator));
        if (afterHyphen || !token.isNumber()) {
          dropTrailingNulls(tokens);
        }
        tokens.add(token);
        afterHyphen = !separator || (i < text.length() && text.charAt(i) == '-');
        start = separator ? i + 1 : i;
      }
    }
    dropTrailingNulls(tokens);
    return tokens;
  }

  private static void dropTrailingNulls(List<Token> tokens) {
    while (tokens.size() > 1 && tokens.get(tokens.size() - 1).isNull()) {
      tokens.remove(tokens.size() - 1);
    }
  }

  private static String normalized(String token, boolean beforeDigit) {
    if (token.isEmpty() || isDigit(token.charAt(0))) {
      return token.isEmpty() ? "0" : new BigInteger(token).toString();
    }
    return switch (token) {
      case "a" -> beforeDigit ? "alpha" : token;
      case "b" -> beforeDigit ? "beta" : token;
      case "m" -> beforeDigit ? "milestone" : token;
      case "cr" -> "rc";
      case "ga", "final", "release" -> "";
      default -> token;
    };
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
