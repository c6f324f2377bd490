package dev.mortise.internal.binding;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Finds the cycles that cannot be built, and marks those that can (rule 10). */
final class Cycles {
  private record Edge(int from, int to, PartImport need, boolean takesNew) {
    boolean isRequired() {
      return need.cardinality == Cardinality.ONE;
    }

    boolean hasDefault() {
      return need.prerequisite
          && (need.absence == PartImport.Absence.DEFAULT
              || need.absence == PartImport.Absence.PASSED_OVER);
    }
  }

  private final List<Binding> parts;
  private final List<Edge> eager = new ArrayList<>();

  Cycles(List<Binding> parts) {
    this.parts = parts;
    Map<Binding, Integer> numbers = new HashMap<>();
    parts.forEach(binding -> numbers.put(binding, numbers.size()));
    for (int from = 0; from < parts.size(); from++) {
      Binding binding = parts.get(from);
      for (int i = 0; i < binding.wires.length; i++) {
        PartImport need = binding.part.needs.get(i);
        for (Match match : binding.wires[i]) {
          Integer to = numbers.get(match.binding);
          if (to != null && need.isEager()) {
            eager.add(new Edge(from, to, need, need.takesNew(match.binding.part)));
          }
        }
      }
    }
  }

  /** Has a Kotlin parameter take its default value where its match would close a cycle. */
  private void preferDefaults() {
    if (eager.stream().noneMatch(Edge::hasDefault)) {
      return;
    }
    int[] position = Components.positions(Components.of(targets(outgoing(eager))), parts.size());
    for (Edge edge : List.copyOf(eager)) {
      if (edge.hasDefault() && position[edge.from] == position[edge.to]) {
        Binding binding = parts.get(edge.from);
        binding.wires[binding.part.needs.indexOf(edge.need)] = Match.NONE;
        eager.remove(edge);
      }
    }
  }

  /** Returns the parts to reject. If there are none, the legal cycles have been marked. */
  Map<Binding, Rejection> findIllegal() {
    preferDefaults();
    // A cycle of required imports falls whatever else happens, and may take others with it.
    for (List<Edge> edges : List.of(eager.stream().filter(Edge::isRequired).toList(), eager)) {
      Map<Binding, Rejection> rejected = new HashMap<>();
      reject(
          edges,
          edge -> edge.need.prerequisite,
          "it passes through a constructor or an exporting method",
          rejected);
      reject(
          edges.stream().filter(Edge::takesNew).toList(),
          edge -> true,
          "each part in it needs a new instance of the next",
          rejected);
      if (!rejected.isEmpty()) {
        return rejected;
      }
    }
    for (int[] component : Components.of(targets(outgoing(eager)))) {
      Object cycle = component.length > 1 ? new Object() : null;
      for (int node : component) {
        parts.get(node).cycle = cycle;
      }
    }
    return Map.of();
  }

  private void reject(
      List<Edge> edges,
      Predicate<Edge> makesIllegal,
      String reason,
      Map<Binding, Rejection> rejected) {
    List<List<Edge>> outgoing = outgoing(edges);
    int[] position = Components.positions(Components.of(targets(outgoing)), parts.size());
    for (Edge edge : edges) {
      if (position[edge.from] != position[edge.to] || !makesIllegal.test(edge)) {
        continue;
      }
      List<Edge> cycle = shortestCycle(edge, outgoing, rejected);
      List<Binding> path = cycle.stream().map(step -> parts.get(step.from)).toList();
      for (int victim : victims(cycle)) {
        Edge leaving = cycle.get(path.indexOf(parts.get(victim)));
        rejected.put(
            parts.get(victim),
            new Rejection(ProblemCode.ILLEGAL_CYCLE, leaving.need, path, reason));
      }
    }
  }

  /**
   * Those that the cycle can do without: what its many and optional imports receive, plug-ins
   * first.
   */
  private List<Integer> victims(List<Edge> cycle) {
    List<Integer> dispensable =
        cycle.stream().filter(edge -> !edge.isRequired()).map(Edge::to).toList();
    List<Integer> plugins =
        dispensable.stream().filter(node -> parts.get(node).part.isFromPlugin()).toList();
    return !plugins.isEmpty()
        ? plugins
        : !dispensable.isEmpty() ? dispensable : cycle.stream().map(Edge::to).toList();
  }

  /**
   * Returns the shortest cycle through an edge that avoids rejected parts; empty if none is left.
   */
  private List<Edge> shortestCycle(
      Edge first, List<List<Edge>> outgoing, Map<Binding, Rejection> rejected) {
    if (rejected.containsKey(parts.get(first.from)) || rejected.containsKey(parts.get(first.to))) {
      return List.of();
    }
    Map<Integer, Edge> reachedBy = new HashMap<>(Map.of(first.to, first));
    Deque<Integer> open = new ArrayDeque<>(List.of(first.to));
    while (!open.isEmpty() && !reachedBy.containsKey(first.from)) {
      for (Edge edge : outgoing.get(open.remove())) {
        if (!rejected.containsKey(parts.get(edge.to))
            && reachedBy.putIfAbsent(edge.to, edge) == null) {
          open.add(edge.to);
        }
      }
    }
    List<Edge> cycle = new ArrayList<>();
    for (Edge edge = reachedBy.get(first.from);
        edge != null;
        edge = edge.to == first.to ? null : reachedBy.get(edge.from)) {
      cycle.add(edge);
    }
    Collections.reverse(cycle);
    return cycle;
  }

  private List<List<Edge>> outgoing(List<Edge> edges) {
    List<List<Edge>> outgoing = new ArrayList<>();
    parts.forEach(part -> outgoing.add(new ArrayList<>()));
    edges.forEach(edge -> outgoing.get(edge.from).add(edge));
    return outgoing;
  }

  private static int[][] targets(List<List<Edge>> outgoing) {
    return outgoing.stream()
        .map(edges -> edges.stream().mapToInt(Edge::to).toArray())
        .toArray(int[][]::new);
  }
}
