package dev.mortise.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the runs of each contender measured. */
final class Figures {
  private final Map<List<String>, List<Double>> samples = new HashMap<>();

  void add(String contender, String figure, double value) {
    samples.computeIfAbsent(List.of(contender, figure), key -> new ArrayList<>()).add(value);
  }

  /** Returns the median; not a number where the system cannot tell the figure. */
  double of(String contender, String figure) {
    List<Double> sorted =
        samples.getOrDefault(List.of(contender, figure), List.of(Double.NaN)).stream()
            .sorted()
            .toList();
    return sorted.get(sorted.size() / 2);
  }
}
