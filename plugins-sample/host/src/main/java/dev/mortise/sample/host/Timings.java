package dev.mortise.sample.host;

import dev.mortise.Export;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;

/** How often each method was called since the start, and how long that took. */
@Export
public final class Timings {
  private final Map<String, LongSummaryStatistics> nanosByMethod = new TreeMap<>();

  synchronized void add(String method, long nanos) {
    nanosByMethod.computeIfAbsent(method, unused -> new LongSummaryStatistics()).accept(nanos);
  }

  synchronized List<String> lines() {
    return nanosByMethod.entrySet().stream()
        .map(each -> line(each.getKey(), each.getValue()))
        .toList();
  }

  private static String line(String method, LongSummaryStatistics nanos) {
    return String.format(
        Locale.ROOT, "%s: %d calls, %.1f ms", method, nanos.getCount(), nanos.getSum() / 1e6);
  }
}
