package dev.mortise.tests.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.model.Graph.Spec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class BinderAgainstModelTest extends ContainerTest {
  private static final int GRAPHS = Integer.getInteger("mortise.graphs", 1_500);

  private final Map<ProblemCode, Integer> seen = new HashMap<>();

  @Test
  void randomGraphsBindAsTheRulesSayInAnyOrderOfDiscovery() {
    for (int seed = 0; seed < GRAPHS; seed++) {
      Random random = new Random(seed);
      Map<Boolean, List<Spec>> parts =
          Graph.random(random, 0).stream().collect(Collectors.partitioningBy(Spec::inParent));
      try (var parent = CompositionContainer.of(shuffled(parts.get(true), random));
          var child =
              CompositionContainer.builder()
                  .parent(parent)
                  .catalog(shuffled(parts.get(false), random))
                  .build();
          var again =
              CompositionContainer.builder()
                  .parent(parent)
                  .catalog(shuffled(parts.get(false), random))
                  .build()) {
        String description = "seed " + seed + ": " + parts;
        compare(
            child,
            parts.get(false),
            compare(parent, parts.get(true), Set.of(), description),
            description);
        assertThat(again.report().toString()).as(description).isEqualTo(child.report().toString());
      }
    }
    for (ProblemCode code :
        List.of(
            ProblemCode.MISSING_EXPORT,
            ProblemCode.AMBIGUOUS_EXPORT,
            ProblemCode.AMBIGUOUS_OPTIONAL,
            ProblemCode.ILLEGAL_CYCLE)) {
      assertThat(seen.get(code)).as("cases of %s", code).isGreaterThan(GRAPHS / 20);
    }
  }

  private static Catalog shuffled(List<Spec> specs, Random random) {
    List<Spec> order = new ArrayList<>(specs);
    Collections.shuffle(order, random);
    return registered(
        order.stream().map(spec -> spec.registration(Node.class)).toArray(Registration<?>[]::new));
  }

  private Set<Spec> compare(
      CompositionContainer container, List<Spec> parts, Set<Spec> inherited, String description) {
    List<Problem> problems = container.report().problems();
    problems.forEach(problem -> seen.merge(problem.code(), 1, Integer::sum));
    SlowBinder model = new SlowBinder(parts, inherited);
    if (!model.bind()) {
      // The container's choice among the cycles is taken over; it must end them, and explain all
      // the rest.
      Set<Integer> chosen =
          problems.stream()
              .filter(problem -> problem.code() == ProblemCode.ILLEGAL_CYCLE)
              .map(problem -> Graph.idOf(problem.origin().orElseThrow()))
              .collect(Collectors.toSet());
      model.applyRuleNine(
          parts.stream().filter(part -> chosen.contains(part.id())).collect(Collectors.toSet()));
      assertThat(model.hasIllegalCycle()).as(description).isFalse();
    }
    assertThat(Graph.bindings(container)).as(description).isEqualTo(model.bindings());
    return model.available;
  }
}
