package dev.mortise.internal.binding;

import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Picks which of several ambiguous parts that may require each other go first (rules 9b and 9c).
 */
final class Ambiguities {
  private final List<Binding> parts;
  private final Map<Binding, Integer> numbers = new HashMap<>();
  private final Map<Binding, Rejection> ambiguous = new LinkedHashMap<>();

  Ambiguities(List<Binding> parts) {
    this.parts = parts;
    for (Binding binding : parts) {
      numbers.put(binding, numbers.size());
      Rejection tie = Solver.unmet(binding, true);
      if (tie != null) {
        ambiguous.put(binding, tie);
      }
    }
  }

  Map<Binding, Rejection> toReject() {
    if (ambiguous.isEmpty()) {
      return Map.of();
    }
    int[][] edges = mayRequire();
    List<int[]> components = Components.of(edges);
    int[] position = Components.positions(components, edges.length);
    boolean[] unsettled = new boolean[components.size()];
    boolean[] ambiguityBelow = new boolean[components.size()];
    for (int i = 0; i < components.size(); i++) {
      for (int node : components.get(i)) {
        for (int target : edges[node]) {
          ambiguityBelow[i] |= position[target] != i && unsettled[position[target]];
        }
        unsettled[i] |= ambiguityBelow[i] || ambiguous.containsKey(parts.get(node));
      }
    }
    Map<Binding, Rejection> amongSettled = new HashMap<>();
    Map<Binding, Rejection> lowest = new HashMap<>();
    ambiguous.forEach(
        (binding, tie) -> {
          Rejection certain =
              tieAmongSettled(
                  binding,
                  other -> !numbers.containsKey(other) || !unsettled[position[numberOf(other)]]);
          if (certain != null) {
            amongSettled.put(binding, certain);
          }
          if (!ambiguityBelow[position[numberOf(binding)]]) {
            lowest.put(binding, tie);
          }
        });
    return amongSettled.isEmpty() ? lowest : amongSettled;
  }

  private static @Nullable Rejection tieAmongSettled(
      Binding binding, Predicate<Binding> isSettled) {
    for (int i = 0; i < binding.wires.length; i++) {
      PartImport need = binding.part.needs.get(i);
      if (Solver.isRequired(need)) {
        Match[] certain =
            Arrays.stream(binding.wires[i])
                .filter(match -> match.binding == binding || isSettled.test(match.binding))
                .toArray(Match[]::new);
        if (certain.length > 1) {
          return Rejection.of(ProblemCode.AMBIGUOUS_EXPORT, need, certain);
        }
      }
    }
    return null;
  }

  private int[][] mayRequire() {
    int[][] edges = new int[parts.size()][];
    for (Binding binding : parts) {
      List<Integer> targets = new ArrayList<>();
      for (int i = 0; i < binding.candidates.length; i++) {
        for (Match candidate : binding.candidates[i]) {
          if (Solver.isRequired(binding.part.needs.get(i))
              && numbers.containsKey(candidate.binding)) {
            targets.add(numberOf(candidate.binding));
          }
        }
      }
      edges[numberOf(binding)] = Components.toArray(targets);
    }
    return edges;
  }

  private int numberOf(Binding binding) {
    return Objects.requireNonNull(numbers.get(binding));
  }
}
