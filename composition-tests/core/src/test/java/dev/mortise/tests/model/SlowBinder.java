package dev.mortise.tests.model;

import dev.mortise.tests.model.Graph.Count;
import dev.mortise.tests.model.Graph.Spec;
import dev.mortise.tests.model.Graph.Wanted;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Rules 6 to 10, word for word, over the whole graph at once and with no thought for speed. */
final class SlowBinder {
  private record Edge(Spec from, Wanted wanted, Spec to) {}

  private static final Comparator<Spec> BY_PRIORITY =
      Comparator.comparingInt(spec -> -spec.priority());

  final Set<Spec> available = new LinkedHashSet<>();
  private final List<Spec> parts;
  private final Collection<Spec> inherited;

  SlowBinder(List<Spec> parts, Collection<Spec> inherited) {
    this.parts = parts;
    this.inherited = inherited;
  }

  /**
   * Applies rules 9 and 10; false if it meets several illegal cycles at once, whose order the rules
   * leave open.
   */
  boolean bind() {
    Set<Spec> excluded = new HashSet<>();
    while (true) {
      applyRuleNine(excluded);
      List<List<Edge>> cycles = illegalCycles();
      if (cycles.size() != 1) {
        return cycles.isEmpty();
      }
      List<Edge> dispensable =
          cycles.get(0).stream().filter(edge -> edge.wanted().count() != Count.ONE).toList();
      (dispensable.isEmpty() ? cycles.get(0) : dispensable)
          .forEach(edge -> excluded.add(edge.to()));
    }
  }

  void applyRuleNine(Set<Spec> excluded) {
    available.addAll(parts);
    available.removeAll(excluded);
    boolean changed = true;
    while (changed) {
      changed =
          reject(this::lacksAMatch)
              || reject(this::tiesAmongSettled)
              || reject(this::isInLowestCycle);
    }
  }

  private boolean reject(Predicate<Spec> condition) {
    return available.removeAll(available.stream().filter(condition).toList());
  }

  private boolean lacksAMatch(Spec part) {
    return required(part).anyMatch(wanted -> best(wanted).isEmpty());
  }

  private boolean isAmbiguous(Spec part) {
    return available.contains(part) && required(part).anyMatch(wanted -> best(wanted).size() > 1);
  }

  private boolean tiesAmongSettled(Spec part) {
    return required(part)
        .anyMatch(
            wanted ->
                best(wanted).stream()
                        .filter(match -> match.equals(part) || isSettled(match))
                        .count()
                    > 1);
  }

  private boolean isSettled(Spec part) {
    return mayRequire(part).stream().noneMatch(this::isAmbiguous);
  }

  private boolean isInLowestCycle(Spec part) {
    return isAmbiguous(part)
        && mayRequire(part).stream()
            .filter(this::isAmbiguous)
            .allMatch(other -> mayRequire(other).contains(part));
  }

  /** Returns the part, and all that it may require at any depth. */
  private Set<Spec> mayRequire(Spec part) {
    Set<Spec> reached = new HashSet<>(Set.of(part));
    boolean grew = available.contains(part);
    while (grew) {
      grew =
          reached.addAll(
              reached.stream()
                  .flatMap(SlowBinder::required)
                  .flatMap(wanted -> matches(available, wanted).stream())
                  .toList());
    }
    return reached;
  }

  private static Stream<Wanted> required(Spec part) {
    return part.imports().stream().filter(wanted -> wanted.count() == Count.ONE);
  }

  private static List<Spec> matches(Collection<Spec> source, Wanted wanted) {
    return source.stream()
        .filter(part -> part.exports().contains(wanted.name()))
        .sorted(BY_PRIORITY.thenComparingInt(Spec::id))
        .toList();
  }

  private List<Spec> best(Wanted wanted) {
    List<Spec> own = matches(available, wanted);
    List<Spec> deciding = own.isEmpty() ? matches(inherited, wanted) : own;
    return deciding.stream().filter(part -> part.priority() == deciding.get(0).priority()).toList();
  }

  private List<Spec> received(Wanted wanted) {
    if (wanted.count() == Count.MANY) {
      return Stream.concat(matches(available, wanted).stream(), matches(inherited, wanted).stream())
          .sorted(BY_PRIORITY)
          .toList();
    }
    return best(wanted).size() == 1 ? best(wanted) : List.of();
  }

  boolean hasIllegalCycle() {
    return !illegalCycles().isEmpty();
  }

  private List<List<Edge>> illegalCycles() {
    List<List<Edge>> cycles = new ArrayList<>();
    available.forEach(start -> walk(start, start, List.of(), cycles));
    cycles.removeIf(
        cycle ->
            cycle.stream().noneMatch(edge -> edge.wanted().viaConstructor())
                && !cycle.stream().allMatch(edge -> edge.to().nonShared()));
    return cycles;
  }

  /**
   * Finds each simple cycle of eager imports once, from its part with the lowest id. A constructor
   * import also counts in a cycle that passes a part twice, but then it lies in a simple one too.
   */
  private void walk(Spec start, Spec from, List<Edge> path, List<List<Edge>> cycles) {
    for (Wanted wanted : from.imports()) {
      for (Spec to : wanted.lazy() ? List.<Spec>of() : received(wanted)) {
        List<Edge> longer =
            Stream.concat(path.stream(), Stream.of(new Edge(from, wanted, to))).toList();
        if (to.equals(start)) {
          cycles.add(longer);
        } else if (available.contains(to)
            && to.id() > start.id()
            && path.stream().noneMatch(edge -> edge.to().equals(to))) {
          walk(start, to, longer, cycles);
        }
      }
    }
  }

  Map<Integer, List<List<Integer>>> bindings() {
    Map<Integer, List<List<Integer>>> bindings = new TreeMap<>();
    available.forEach(
        part ->
            bindings.put(
                part.id(),
                part.imports().stream()
                    .map(wanted -> received(wanted).stream().map(Spec::id).toList())
                    .toList()));
    return bindings;
  }
}
