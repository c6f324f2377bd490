package dev.mortise.tests.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.Jars;
import dev.mortise.tests.fixtures.SwappingTest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A change is seen everywhere at once, and nowhere before that. */
class OneStateTest extends SwappingTest {
  private static final Jars JARS =
      new Jars(
          SwappingTest.class,
          Map.of(
              "listening",
              """
          @Export(Greeter.class) public class Listening implements Greeter {
            Listening(Live<Integer> numbers) { numbers.onChange(() -> Events.add("heard")); }
            public String greet() { return "Listening"; }
          }
          """));

  private static List<String> partNames(Catalog catalog) {
    return catalog.parts().stream().map(PartDefinition::name).toList();
  }

  private static Catalog version(int number) {
    return registered(Registration.of(Integer.class).toInstance(number).priority(number));
  }

  @Test
  void noContainerShowsTheOldStateAfterAnotherHasShownTheNew() throws Exception {
    AggregateCatalog catalogs = AggregateCatalog.of(version(0));
    var parent = container(catalogs);
    var all = List.of(parent, child(parent, catalog()), container(catalogs));
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger seen = new AtomicInteger(-1);
    var reader =
        Background.run(
            () -> {
              while (!done.get()) {
                for (CompositionContainer each : all) {
                  int now = each.get(Integer.class);
                  assertThat(now).isGreaterThanOrEqualTo(seen.getAndSet(now));
                }
              }
            });
    try {
      soon().until(() -> seen.get() == 0);
      Catalog last = version(1);
      catalogs.add(last);
      for (int number = 2; number <= 1000; number++) {
        Catalog next = version(number);
        catalogs.add(next);
        catalogs.remove(last);
        last = next;
      }
    } finally {
      done.set(true);
    }
    reader.result();
    assertThat(seen.get()).isPositive();
  }

  @Test
  void everyContainerShowsTheOldStateToAnotherThreadUntilTheLastHasBuiltItsPart() throws Exception {
    var parent = running(CompositionContainer.builder());
    var all = List.of(parent, child(parent, catalog()), container(plugins));
    all.forEach(SwappingTest::greeting);
    Hang second = hang();
    Hooks.on("new Two", () -> Hooks.on("new Two", second));
    var swap = Background.run(() -> swapTo("two"));
    second.awaitArrival();
    assertThat(all).extracting(SwappingTest::greeting).containsOnly("One");
    assertThat(partNames(plugins)).containsExactly("one.One");
    second.end();
    swap.result();
    assertThat(all).extracting(SwappingTest::greeting).containsOnly("Two");
  }

  @Test
  void theFirstCallbackOfAChangeFindsEveryContainerInTheNewState() {
    var parent = running(CompositionContainer.builder());
    var all = List.of(parent, child(parent, catalog()), container(plugins));
    parent.compose(new CompositionBatch().addPart(new Menu()));
    List<String> seen = new CopyOnWriteArrayList<>();
    Hooks.on("recompose", () -> all.forEach(each -> seen.add(greeting(each))));
    swapTo("two");
    assertThat(seen).containsExactly("Two", "Two", "Two");
  }

  @Test
  void aConstructorInARefusedChangeSeesNoProposedPartsInTheCatalogs() {
    swapTo("one");
    AggregateCatalog outer = AggregateCatalog.of(plugins);
    greeting(container(outer));
    List<String> seen = new CopyOnWriteArrayList<>();
    Hooks.on(
        "new Two",
        () -> {
          seen.addAll(partNames(plugins));
          seen.addAll(partNames(outer));
          throw new IllegalStateException("broken");
        });
    swapTo("two");
    assertThat(seen).containsExactly("one.One", "one.One");
  }

  @Test
  void aConstructorInARefusedAdditionSeesNoProposedPartsInTheAggregate() {
    AggregateCatalog catalogs = AggregateCatalog.of();
    closedLater(CompositionContainer.builder().catalog(catalogs).strict().build())
        .compose(new CompositionBatch().addPart(new Menu()));
    writeGreeter("one");
    plugins.refresh();
    Hooks.on(
        "new One",
        () -> {
          Events.add("saw " + partNames(catalogs));
          throw new IllegalStateException("broken");
        });
    assertThat(refusalOf(() -> catalogs.add(plugins))).contains(ProblemCode.ACTIVATION_FAILED);
    assertThat(Events.take()).containsExactly("new One", "saw []");
  }

  @Test
  void aRefusedSwapThatOverlapsAnotherChangeKeepsTheOldVersionsListener() throws Exception {
    var container = running(CompositionContainer.builder());
    install("greeter", JARS, "listening");
    Hang hang = hangAt("recompose");
    var batch = Background.run(() -> container.compose(new CompositionBatch().addPart(new Menu())));
    hang.awaitArrival();
    failAt("new Two");
    var swap = Background.run(() -> swapTo("two")).blocked();
    hang.end();
    batch.result();
    swap.result();
    assertThat(greeting(container)).isEqualTo("Listening");
    Events.take();
    container.compose(new CompositionBatch().addValue(Contract.of(Integer.class), 7));
    assertThat(Events.take()).containsExactly("heard");
  }
}
