package dev.mortise.internal.descriptor;

import dev.mortise.internal.archive.BadPlugin;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A set of versions, written as Maven writes one ({@code [1,2)}) or as PF4J does ({@code >=1 &
 * <2}).
 */
public final class VersionRange {
  private static final Pattern INTERVAL =
      Pattern.compile("\\G\\s*([\\[(])([^,\\])]*)(?:(,)([^,\\])]*))?([\\])])\\s*,?");
  private static final Pattern COMPARISON =
      Pattern.compile("\\G\\s*(>=|<=|!=|[<>=~^])?\\s*([\\w*][\\w.*+-]*)\\s*[&,]*");

  /** The patterns recurse, so a longer range could run out of stack. */
  private static final int LONGEST = 500;

  private record Bound(String operator, String version) {
    boolean admits(String other) {
      int order = Versions.compare(other, version);
      return operator.equals("!=")
          ? order != 0
          : operator.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
    }
  }

  private final String text;

  /** A version is in the range if it is within all the bounds of any one of these. */
  private final List<List<Bound>> alternatives = new ArrayList<>();

  private VersionRange(String text) {
    this.text = text;
  }

  /**
   * Reads a range.
   *
   * @param bareIsMinimum whether a version alone means that or later, as in PF4J's {@code
   *     Plugin-Requires}
   */
  static VersionRange parse(String written, boolean bareIsMinimum) throws BadPlugin {
    VersionRange range = new VersionRange(written.strip());
    boolean whole = true;
    if (range.text.length() > LONGEST) {
      whole = false;
    } else if (range.text.startsWith("[") || range.text.startsWith("(")) {
      whole = range.readIntervals();
    } else {
      for (String alternative : range.text.split("\\|+", -1)) {
        whole &=
            range.readComparisons(
                alternative.replaceAll("(\\S+)\\s+-\\s+(\\S+)", ">=$1 <=$2").strip(),
                bareIsMinimum);
      }
    }
    if (!whole) {
      throw BadPlugin.damaged(
          "Its descriptor has the version range \""
              + range.text
              + "\", which is not like 1.2, [1.0,2.0) or >=1.0 & <2.0.");
    }
    return range;
  }

  private boolean readIntervals() {
    int end = 0;
    for (Matcher interval = INTERVAL.matcher(text); interval.find(); end = interval.end()) {
      String lower = interval.group(2).strip();
      String upper = interval.group(3) == null ? lower : interval.group(4).strip();
      List<Bound> bounds = new ArrayList<>();
      if (!lower.isEmpty()) {
        bounds.add(new Bound(interval.group(1).equals("[") ? ">=" : ">", lower));
      }
      if (!upper.isEmpty()) {
        bounds.add(new Bound(interval.group(5).equals("]") ? "<=" : "<", upper));
      }
      alternatives.add(bounds);
    }
    return end == text.length();
  }

  private boolean readComparisons(String alternative, boolean bareIsMinimum) {
    List<Bound> bounds = new ArrayList<>();
    int end = 0;
    for (Matcher comparison = COMPARISON.matcher(alternative);
        comparison.find();
        end = comparison.end()) {
      String operator = Objects.requireNonNullElse(comparison.group(1), "");
      String version = comparison.group(2);
      String prefix = version.replaceFirst("(^|\\.)[*xX](\\.[*xX])*$", "");
      List<String> numbers = List.of(prefix.replaceFirst("[^\\d.].*", "").split("\\."));
      if (operator.equals("~")
          || operator.equals("^")
          || (operator.isEmpty() && !prefix.equals(version))) {
        if (!prefix.isEmpty() && (numbers.isEmpty() || numbers.contains(""))) {
          return false;
        }
        addSeries(operator, prefix, numbers, bounds);
      } else {
        bounds.add(new Bound(operator.isEmpty() ? (bareIsMinimum ? ">=" : "=") : operator, prefix));
      }
    }
    alternatives.add(bounds);
    return end > 0 && end == alternative.length();
  }

  /** Adds the bounds of {@code 1.2.*}, {@code ~1.2} or {@code ^1.2}. */
  private static void addSeries(
      String operator, String lowest, List<String> numbers, List<Bound> bounds) {
    if (lowest.isEmpty()) {
      return;
    }
    int fixed =
        operator.isEmpty()
            ? numbers.size()
            : operator.equals("~") ? Math.min(2, numbers.size()) : 1;
    while (operator.equals("^") && fixed < numbers.size() && numbers.get(fixed - 1).equals("0")) {
      fixed++;
    }
    List<String> next = new ArrayList<>(numbers.subList(0, fixed));
    next.set(fixed - 1, new BigInteger(next.get(fixed - 1)).add(BigInteger.ONE).toString());
    bounds.add(new Bound(">=", lowest));
    // Below the next series' first pre-release.
    bounds.add(new Bound("<", String.join(".", next) + "-alpha"));
  }

  public boolean contains(String version) {
    return alternatives.stream()
        .anyMatch(bounds -> bounds.stream().allMatch(bound -> bound.admits(version)));
  }

  @Override
  public String toString() {
    return text;
  }
}
