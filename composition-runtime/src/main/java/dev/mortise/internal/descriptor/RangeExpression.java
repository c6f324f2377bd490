package dev.mortise.internal.descriptor;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a range as PF4J writes one. As there, {@code &} and {@code |} have the same precedence and
 * group to the right. Comparisons that only spaces or commas part, which PF4J refuses, must all
 * hold.
 */
final class RangeExpression {
  private static final String VERSION = "[\\w*](?:[\\w.*+-]*[\\w*+-])?";
  private static final String NUMBERS = "(?:0|[1-9]\\d*)(?:\\.(?:0|[1-9]\\d*)){0,2}";
  private static final Pattern SPAN =
      Pattern.compile("(" + VERSION + ")\\s+-\\s+(" + VERSION + ")");
  private static final Pattern TIGHT_SPAN =
      Pattern.compile("(" + NUMBERS + ")\\s*-\\s*(" + NUMBERS + ")(?![\\w.*+-])");
  private static final Pattern COMPARISON =
      Pattern.compile("(>=|<=|!=|[<>=~^])?\\s*(" + VERSION + ")");

  private final String text;
  private final boolean bareIsMinimum;
  private int position;

  /** Whether a {@code |} follows an {@code &} with no parentheses to say which comes first. */
  boolean groupsToTheRight;

  RangeExpression(String text, boolean bareIsMinimum) {
    this.text = text;
    this.bareIsMinimum = bareIsMinimum;
  }

  /** Returns null if the text is no range. */
  @Nullable Predicate<String> read() {
    try {
      Predicate<String> range = expression(false);
      return position == text.length() ? range : null;
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  private Predicate<String> expression(boolean afterAnd) {
    Predicate<String> first = term(false);
    while (true) {
      skip(", \t");
      if (skip("|")) {
        groupsToTheRight |= afterAnd;
        return first.or(expression(false));
      }
      boolean and = skip("&");
      if (atEnd()) {
        return first;
      }
      if (and) {
        return first.and(expression(true));
      }
      first = first.and(term(true));
    }
  }

  private Predicate<String> term(boolean listed) {
    skip(" \t");
    if (text.startsWith("!", position) && !text.startsWith("!=", position)) {
      position++;
      skip(" \t");
      return parenthesized().negate();
    }
    if (text.startsWith("(", position)) {
      return parenthesized();
    }
    Matcher span = at(SPAN);
    span = span != null ? span : at(TIGHT_SPAN);
    if (span != null && !isBuildNumber(span)) {
      position = span.end();
      String whole = span.group();
      return bound(">=", span.group(1)).and(bound("<=", span.group(2))).or(whole::equals);
    }
    Matcher comparison = at(COMPARISON);
    check(comparison != null);
    position = Objects.requireNonNull(comparison).end();
    String operator = Objects.requireNonNullElse(comparison.group(1), "");
    // What stands alone or in a list is no expression of PF4J's, or has a meaning of its own here.
    boolean plain =
        listed
            || comparison.group().equals(text)
            || text.substring(position).matches("\\s*[^\\s&|)].*|\\s*&\\s*");
    return comparison(operator, comparison.group(2), plain);
  }

  /** In {@code 2.0.0-1}, as Maven has it, nothing lies between the two. */
  private boolean isBuildNumber(Matcher span) {
    return span.group().equals(text)
        && text.matches("[\\d.]+-\\d+")
        && Versions.compare(span.group(1), span.group(2)) > 0;
  }

  private Predicate<String> parenthesized() {
    check(text.startsWith("(", position++));
    Predicate<String> inner = expression(false);
    check(text.startsWith(")", position++));
    return inner;
  }

  private Predicate<String> comparison(String operator, String version, boolean plain) {
    String prefix = version.replaceFirst("(^|\\.)[*xX](\\.[*xX])*$", "");
    boolean partial = !plain && version.matches("\\d+(\\.\\d+)?");
    if (operator.equals("~")
        || operator.equals("^")
        || (operator.isEmpty() && (partial || !prefix.equals(version)))) {
      return prefix.isEmpty() ? any -> true : series(operator, prefix);
    }
    return bound(!operator.isEmpty() ? operator : plain && bareIsMinimum ? ">=" : "=", prefix);
  }

  /** Returns the versions of {@code 1.2.*}, {@code ~1.2} or {@code ^1.2}. */
  private static Predicate<String> series(String operator, String lowest) {
    List<String> numbers = List.of(lowest.replaceFirst("[^\\d.].*", "").split("\\."));
    check(!numbers.isEmpty() && !numbers.contains(""));
    int fixed =
        operator.isEmpty()
            ? numbers.size()
            : operator.equals("~") ? Math.min(2, numbers.size()) : 1;
    while (operator.equals("^") && fixed < numbers.size() && numbers.get(fixed - 1).equals("0")) {
      fixed++;
    }
    List<String> next = new ArrayList<>(numbers.subList(0, fixed));
    next.set(fixed - 1, new BigInteger(next.get(fixed - 1)).add(BigInteger.ONE).toString());
    // Below the next series' first pre-release.
    return bound(">=", lowest).and(bound("<", String.join(".", next) + "-alpha"));
  }

  static Predicate<String> bound(String operator, String version) {
    return other -> {
      int order = Versions.compare(other, version);
      return operator.equals("!=")
          ? order != 0
          : operator.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
    };
  }

  private @Nullable Matcher at(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    return matcher.lookingAt() ? matcher : null;
  }

  private boolean skip(String characters) {
    int start = position;
    while (position < text.length() && characters.indexOf(text.charAt(position)) >= 0) {
      position++;
    }
    return position > start;
  }

  private boolean atEnd() {
    skip(", \t");
    return position == text.length() || text.charAt(position) == ')';
  }

  private static void check(boolean sound) {
    if (!sound) {
      throw new IllegalArgumentException();
    }
  }
}
