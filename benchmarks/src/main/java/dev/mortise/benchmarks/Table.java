package dev.mortise.benchmarks;

import java.util.Locale;

/** The results, as a Markdown table. */
final class Table {
  private final StringBuilder rows =
      new StringBuilder(
          "| work | Mortise | beside | ratio | bar | met |\n| --- | --- | --- | --- | --- | --- |\n");

  /** Adds a comparison whose ratio must not exceed the bar. */
  void compare(String work, double mortise, String peer, double other, String unit, double bar) {
    ratio(
        work,
        mortise,
        peer,
        other,
        unit,
        format("%.2f", bar),
        mortise / other <= bar ? "yes" : "NO");
  }

  /** Adds a comparison that has no bar. */
  void compare(String work, double mortise, String peer, double other, String unit) {
    ratio(work, mortise, peer, other, unit, "", "");
  }

  /** Adds a figure that must not exceed the bar. */
  void limit(String work, double mortise, String unit, double bar) {
    row(work, amount(mortise, unit), "", "", amount(bar, unit), mortise <= bar ? "yes" : "NO");
  }

  /** Adds a comparison whose ratio must reach the bar. */
  void reach(String work, double mortise, String peer, double other, String unit, double bar) {
    ratio(
        work,
        mortise,
        peer,
        other,
        unit,
        format("at least %.2f", bar),
        mortise / other >= bar ? "yes" : "NO");
  }

  private void ratio(
      String work, double mortise, String peer, double other, String unit, String bar, String met) {
    row(
        work,
        amount(mortise, unit),
        peer + " " + amount(other, unit),
        format("%.3f", mortise / other),
        bar,
        met);
  }

  void show(String work, double mortise, String unit) {
    row(work, amount(mortise, unit), "", "", "", "");
  }

  private void row(String... cells) {
    rows.append("| ").append(String.join(" | ", cells)).append(" |\n");
  }

  private static String amount(double value, String unit) {
    return format(value < 1 ? "%.2f " : value < 20 ? "%.1f " : "%,.0f ", value) + unit;
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }

  @Override
  public String toString() {
    return rows.toString();
  }
}
