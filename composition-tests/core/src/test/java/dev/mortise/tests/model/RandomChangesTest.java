package dev.mortise.tests.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.model.Graph.Spec;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RandomChangesTest extends ContainerTest {
  private static final int SEQUENCES = Integer.getInteger("mortise.sequences", 300);

  private int applied;
  private int refused;
  private int built;

  @Test
  void anySequenceOfChangesGivesTheBindingsOfAFreshContainerAndClosesEverythingOnce() {
    for (int seed = 0; seed < SEQUENCES; seed++) {
      Node.BUILT.clear();
      try {
        play(new Random(seed));
        assertThat(Node.BUILT).allMatch(node -> node.timesClosed == 1, "closed exactly once");
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
      built += Node.BUILT.size();
    }
    assertThat(List.of(applied, refused, built)).allMatch(count -> count > SEQUENCES / 4);
  }

  private void play(Random random) {
    List<Spec> specs = Graph.random(random, 0.8);
    List<Catalog> parts =
        specs.stream()
            .map(
                spec ->
                    registered(
                        spec.registration(
                            random.nextInt(5) == 0 ? Node.Following.class : Node.class)))
            .toList();
    var inParent = AggregateCatalog.of();
    var inChild = AggregateCatalog.of();
    try (var parent = CompositionContainer.of(inParent);
        var child = CompositionContainer.builder().parent(parent).catalog(inChild).build()) {
      for (int step = 0; step < 25; step++) {
        int chosen = random.nextInt(specs.size());
        Node.failing = random.nextInt(12) == 0 ? 1 + random.nextInt(specs.size()) : 0;
        toggle(specs.get(chosen).inParent() ? inParent : inChild, parts.get(chosen));
        use(child, 1 + random.nextInt(specs.size()), random);
        assertOpenPartsUseOnlyOpenOnes();
        try (var freshParent = CompositionContainer.of(inParent);
            var fresh =
                CompositionContainer.builder().parent(freshParent).catalog(inChild).build()) {
          assertThat(Graph.bindings(parent)).isEqualTo(Graph.bindings(freshParent));
          assertThat(Graph.bindings(child)).isEqualTo(Graph.bindings(fresh));
        }
      }
    }
  }

  private void toggle(AggregateCatalog catalogs, Catalog part) {
    List<PartDefinition> before = catalogs.parts();
    try {
      if (before.containsAll(part.parts())) {
        catalogs.remove(part);
      } else {
        catalogs.add(part);
      }
      applied++;
    } catch (ChangeRefusedException e) {
      assertThat(catalogs.parts()).isEqualTo(before);
      refused++;
    }
  }

  private static void use(CompositionContainer container, int id, Random random) {
    Contract<Node> contract = Contract.of(Node.class).named("#" + id);
    if (!container.has(contract)) {
      return;
    }
    try {
      switch (random.nextInt(3)) {
        case 0 -> assertThat(container.get(contract).timesClosed).isZero();
        case 1 -> container.acquire(contract).close();
        default ->
            assertThat(container.live(contract).all()).allMatch(node -> node.timesClosed == 0);
      }
    } catch (CompositionException e) {
      assertThat(e).hasRootCauseMessage("failing");
    }
  }

  private static void assertOpenPartsUseOnlyOpenOnes() {
    for (Node node : Node.BUILT) {
      if (node.timesClosed == 0) {
        List<Node> used = new ArrayList<>(node.received);
        if (node instanceof Node.Following following) {
          used.addAll(following.followed);
        }
        assertThat(used)
            .as("imports of #%d", node.id)
            .allMatch(other -> other.timesClosed == 0, "open");
      }
    }
  }
}
