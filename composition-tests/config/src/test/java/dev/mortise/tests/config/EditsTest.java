package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Live;
import dev.mortise.TypeToken;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.definition.PartDefinition;
import dev.mortise.tests.config.Shop.Annotated;
import dev.mortise.tests.config.Shop.Box;
import dev.mortise.tests.config.Shop.Greeter;
import dev.mortise.tests.config.Shop.Hello;
import dev.mortise.tests.config.Shop.Host;
import dev.mortise.tests.config.Shop.Session;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class EditsTest extends ConfigTestBase {
  private static String greeter(String word) {
    return "<part contract='~Greeter' class='~Hello'><arg>" + word + "</arg></part>";
  }

  private void edit(ConfigCatalog catalog, String entries) {
    write(entries);
    catalog.refresh();
  }

  @Test
  void anEditReplacesWhatItChangesAndKeepsTheRestThoughItMoved() {
    var catalog = ConfigCatalog.of(write("<part class='~Session' name='s'/>" + greeter("old")));
    var container = container(catalog);
    PartDefinition definition = catalog.parts().get(0);
    Session session = container.get(Session.class, "s");
    Hello old = (Hello) container.get(Greeter.class);

    edit(
        catalog,
        greeter("new")
            + "\n\n<alias name='S' type='~Session'/><part name=' s' class='S'>\n</part>");

    assertThat(catalog.parts().get(1)).isSameAs(definition);
    assertThat(container.get(Session.class, "s")).isSameAs(session);
    assertThat(container.get(Greeter.class).greet("x")).isEqualTo("new x");
    soon().until(() -> old.closed);
  }

  @Test
  void aRefreshReadsPlaceholdersAgainAndTellsOnlyOfChanges() {
    var catalog = ConfigCatalog.of(write(greeter("${shop.word:earlier-word}")));
    var container = container(catalog);
    AtomicInteger changes = new AtomicInteger();
    closing(catalog.onChange(changes::incrementAndGet));
    catalog.refresh();
    assertThat(changes).hasValue(0);
    setProperty("shop.word", "later-word");
    catalog.refresh();
    assertThat(changes).hasValue(1);
    assertThat(container.get(Greeter.class).greet("x")).isEqualTo("later-word x");
  }

  @Test
  void aBrokenEditAppliesNothingUntilItIsMended() {
    var catalog = ConfigCatalog.of(write(greeter("old")));
    var container = container(catalog);
    edit(catalog, greeter("new") + "\n<part class='Nothing'/>");
    assertThat(container.get(Greeter.class).greet("x")).isEqualTo("old x");
    assertThat(lines(catalog.problems()))
        .singleElement()
        .asString()
        .startsWith("3: There is no class");
    assertThat(container.report().problems()).isEqualTo(catalog.problems());
    edit(catalog, greeter("new"));
    assertThat(container.get(Greeter.class).greet("x")).isEqualTo("new x");
    assertThat(catalog.problems()).isEmpty();
  }

  @Test
  void anEditThatOneContainerRefusesReachesNoneAndIsTriedAgainLater() {
    var catalog =
        closing(ConfigCatalog.builder(write(greeter("old"))).watch(Duration.ofMillis(20)).build());
    var willing = container(catalog);
    var pinned = container(catalog, TypeCatalog.of(Host.class));
    pinned.get(Host.class);
    edit(catalog, greeter("new"));
    soon()
        .untilAsserted(
            () ->
                assertThat(catalog.problems().toString())
                    .contains("[change-refused]", "[pinned-import]", "field greeter"));
    assertThat(willing.get(Greeter.class).greet("x")).isEqualTo("old x");

    pinned.close();
    soon().until(() -> catalog.problems().isEmpty());
    assertThat(willing.get(Greeter.class).greet("x")).isEqualTo("new x");
  }

  @Test
  void anEditWhoseReplacementCannotBeBuiltKeepsTheRunningPart() {
    var catalog = ConfigCatalog.of(write(greeter("old")));
    Greeter greeter = container(catalog).live(Greeter.class).proxy();
    assertThat(greeter.greet("x")).isEqualTo("old x");
    edit(catalog, "<part contract='~Greeter' class='~Blabber'><arg>plain</arg></part>");
    assertThat(greeter.greet("x")).isEqualTo("old x");
    assertThat(catalog.problems().toString()).contains("Cannot log in with plain");
  }

  @Test
  void aDisableAndAnInterceptorComeAndGoWithEdits() {
    var catalog = ConfigCatalog.of(write("<disable class='~Annotated'/>"));
    var container = container(TypeCatalog.of(Annotated.class), catalog);
    assertThat(container.has(Greeter.class)).isFalse();
    edit(catalog, "<interceptor class='~Tag'><calls/><arg>a</arg></interceptor>");
    Greeter held = container.get(Greeter.class);
    assertThat(held.greet("x")).isEqualTo("a(Annotated x)");
    edit(catalog, "<interceptor class='~Tag'><calls/><arg>b</arg></interceptor>");
    assertThat(held.greet("x")).isEqualTo("b(Annotated x)");
    edit(catalog, "");
    assertThat(held.greet("x")).isEqualTo("Annotated x");
  }

  @Test
  void aReaderNeverSeesHalfAnEdit() {
    var catalog = ConfigCatalog.of(write(pair(0)));
    Live<Box<?>> boxes = container(catalog).live(Contract.of(new TypeToken<Box<?>>() {}));
    var edits =
        CompletableFuture.runAsync(
            () -> {
              for (int round = 1; round <= 40; round++) {
                edit(catalog, pair(round));
              }
            });
    do {
      List<Box<?>> seen = boxes.all();
      assertThat(seen).hasSize(2);
      assertThat(seen.get(0).content().toString()).isEqualTo(seen.get(1).content().toString());
    } while (!edits.isDone());
    edits.join();
    assertThat(boxes.all().get(0).content()).hasToString("40");
  }

  private static String pair(int number) {
    return "<part contract='~Box[int]' class='~Crate'><arg>%d</arg></part><part contract='~Box[long]' class='~Crate'><arg>%d</arg></part>"
        .formatted(number, number);
  }

  @Test
  void aClosedCatalogLeavesItsPartsAndRefusesARefresh() {
    var catalog = ConfigCatalog.watching(write(greeter("old")));
    var container = container(catalog);
    catalog.close();
    assertThat(container.get(Greeter.class).greet("x")).isEqualTo("old x");
    assertThatThrownBy(catalog::refresh).hasMessage("The catalog is closed");
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("mortise-watcher"));
  }
}
