package dev.mortise.tests.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import dev.mortise.Scoped;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.SwappingTest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** What a slow callback, close or constructor does to its neighbours during a change. */
class SlowCodeAroundChangesTest extends SwappingTest {
  @Export
  static class SlowMenu extends Menu implements AutoCloseable {
    @Override
    public void close() {
      Events.add("close SlowMenu");
    }
  }

  @Export
  static class OtherMenu {
    @ImportMany(recompose = true)
    volatile List<Greeter> greeters = List.of();
  }

  @Export
  record Desk(Lazy<OtherMenu> menu) {}

  @Export
  static class Database extends Hooked {}

  @Export
  static class Session extends Hooked {
    @Import Database database;
  }

  @Export
  @Scoped("request")
  static class Transaction extends Hooked {}

  @Export
  @Scoped("request")
  static class Orders extends Hooked {
    @Import Transaction transaction;
  }

  private CompositionContainer withParts(Duration drainLimit, Class<?>... parts) {
    return running(CompositionContainer.builder().catalog(catalog(parts)).drainLimit(drainLimit));
  }

  @Test
  void aCallbackThatHangsKeepsNoOtherPartFromBeingRecomposed() {
    CompositionContainer container =
        withParts(Duration.ofMillis(1), SlowMenu.class, OtherMenu.class);
    container.get(SlowMenu.class);
    OtherMenu other = container.get(OtherMenu.class);
    hangAt("recompose");
    Background.run(() -> swapTo("two"));

    soon().until(() -> classNames(other.greeters).equals(List.of("Two")));
  }

  @Test
  void aPartIsNotClosedWhileItsCallbackRuns() throws Exception {
    CompositionContainer container = withParts(NEVER, SlowMenu.class);
    container.get(SlowMenu.class);
    Hang callback = hangAt("recompose");
    Background.run(() -> swapTo("two"));
    callback.awaitArrival();
    Events.take();
    Background<Boolean> closing = Background.run(container::close);

    steadily().until(() -> !Events.take().contains("close SlowMenu"));
    callback.end();
    closing.result();
    assertThat(Events.take()).contains("close SlowMenu");
  }

  @Test
  void anEventListenerThatHangsSilencesNoOther() {
    withParts(Duration.ofMillis(1));
    Hang first = hang();
    List<String> heard = new CopyOnWriteArrayList<>();
    plugins.onPluginEvent(event -> first.run());
    plugins.onPluginEvent(event -> heard.add(event.plugin().id()));
    Background.run(() -> swapTo("two"));

    soon().until(() -> heard.contains("greeter"));
  }

  @Test
  void aLazyThatARefusedChangeHasUsedDoesNotKeepWhatThatBuilt() {
    CompositionContainer container = withParts(NEVER, Desk.class, OtherMenu.class);
    Desk desk = container.get(Desk.class);
    Hooks.on(
        "new Two",
        () -> {
          desk.menu().get();
          throw new IllegalStateException("a bad update");
        });
    swapTo("two");

    assertThat(desk.menu().get()).isSameAs(container.get(OtherMenu.class));
    assertThat(classNames(desk.menu().get().greeters)).containsExactly("One");
  }

  @Test
  void aChangeThatKeepsAReaderWaitingLosesItsTurnAtTheStartLimit() throws Exception {
    CompositionContainer container =
        running(
            CompositionContainer.builder()
                .catalog(catalog(ThemedMenu.class))
                .startLimit(Duration.ofMillis(300)));
    Hang constructor = hang();
    Hooks.on(
        "new Two",
        () -> {
          container.get(ThemedMenu.class);
          constructor.run();
        });
    writeTheme();
    Background.run(() -> swapTo("two"));
    constructor.awaitArrival();

    assertThat(Background.start(() -> container.get(ThemedMenu.class)).result()).isNotNull();
    assertThat(greeting(container)).isEqualTo("One");
  }

  @Export
  static class ThemedMenu {
    @ImportMany(recompose = true)
    volatile List<Theme> themes = List.of();
  }

  @Test
  void aScopeWaitsForAUserThatAChangeIsClosing() throws Exception {
    Catalog orders = catalog(Orders.class);
    AggregateCatalog all = AggregateCatalog.of(orders);
    CompositionScope scope = container(catalog(Transaction.class), all).openScope("request");
    scope.get(Orders.class);
    assertUserClosesFirst(
        "close Orders", () -> all.remove(orders), scope::close, "close Transaction");
  }

  @Test
  void aChangeWaitsForAUserInAChildThatIsClosing() throws Exception {
    Catalog database = catalog(Database.class);
    AggregateCatalog all = AggregateCatalog.of(database);
    CompositionContainer child = child(container(all), catalog(Session.class));
    child.get(Session.class);
    assertUserClosesFirst(
        "close Session", child::close, () -> all.remove(database), "close Database");
  }

  private void assertUserClosesFirst(String user, Runnable first, Runnable second, String used)
      throws Exception {
    Hang closing = hangAt(user);
    Background.run(first);
    closing.awaitArrival();
    Events.take();
    Background<Boolean> later = Background.run(second);

    assertNoEvents();
    closing.end();
    later.result();
    assertThat(Events.await(1)).containsExactly(used);
  }
}
