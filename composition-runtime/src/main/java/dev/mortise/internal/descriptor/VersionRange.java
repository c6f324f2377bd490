package dev.mortise.internal.descriptor;

import dev.mortise.internal.archive.BadPlugin;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A set of versions, written as Maven writes one ({@code [1,2)}) or as PF4J does ({@code >=1 &
 * <2}).
 */
public final class VersionRange {
  private static final Pattern INTERVAL =
      Pattern.compile("\\G\\s*([\\[(])([^,\\])]*)(?:(,)([^,\\])]*))?([\\])])\\s*,?");

  /** The patterns recurse, so a longer range could run out of stack. */
  private static final int LONGEST = 500;

  private final String text;

  private final Predicate<String> versions;

  private VersionRange(String text, Predicate<String> versions) {
    this.text = text;
    this.versions = versions;
  }

  /**
   * Reads a range.
   *
   * @param bareIsMinimum whether a version alone means that or later, as in PF4J's {@code
   *     Plugin-Requires}
   */
  public static VersionRange parse(String written, boolean bareIsMinimum) throws BadPlugin {
    String text = written.strip();
    RangeExpression expression = new RangeExpression(text, bareIsMinimum);
    Predicate<String> versions =
        text.length() > LONGEST
            ? null
            : text.matches("\\[.*|\\([^()<>=&|]*,.*") ? intervals(text) : expression.read();
    if (versions == null) {
      throw BadPlugin.damaged(
          "Its descriptor has the version range \""
              + text
              + "\", which is not like 1.2, [1.0,2.0) or >=1.0 & <2.0.");
    }
    return new VersionRange(
        text + (expression.groupsToTheRight ? " (where a & b | c means a & (b | c))" : ""),
        versions);
  }

  private static @Nullable Predicate<String> intervals(String text) {
    Predicate<String> any = version -> false;
    int end = 0;
    for (Matcher interval = INTERVAL.matcher(text); interval.find(); end = interval.end()) {
      String lower = interval.group(2).strip();
      String upper = interval.group(3) == null ? lower : interval.group(4).strip();
      any =
          any.or(
              limit(interval.group(1).equals("[") ? ">=" : ">", lower)
                  .and(limit(interval.group(5).equals("]") ? "<=" : "<", upper)));
    }
    return end == text.length() ? any : null;
  }

  private static Predicate<String> limit(String operator, String version) {
    return version.isEmpty() ? any -> true : RangeExpression.bound(operator, version);
  }

  public boolean contains(String version) {
    return versions.test(version);
  }

  @Override
  public String toString() {
    return text;
  }
}
