package dev.mortise.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Gate;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.SwappingTest;
import dev.mortise.tests.fixtures.Traced;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A change whose constructor hangs loses its turn to the next. */
class StartLimitTest extends SwappingTest {
  private static final Duration SHORT = Duration.ofMillis(20);

  @Export
  static class Socket extends Traced {}

  @Export(Greeter.class)
  static class Remote extends Hooked implements Greeter {
    @Override
    public String greet() {
      return "Remote";
    }
  }

  @Export(Greeter.class)
  static class Connected extends Hooked implements Greeter {
    Connected(Socket socket) {}

    @Override
    public String greet() {
      return "Connected";
    }
  }

  private final AggregateCatalog catalogs = AggregateCatalog.of();
  private final Menu menu = new Menu();

  private CompositionContainer host(Duration limit) {
    var host =
        closedLater(CompositionContainer.builder().catalog(catalogs).startLimit(limit).build());
    host.compose(new CompositionBatch().addPart(menu));
    return host;
  }

  private static CompositionBatch number() {
    return new CompositionBatch().addValue(Contract.of(Integer.class), 7);
  }

  @Test
  void aChangeOverTheLimitKeepsItsTurnWhileNoOtherWantsIt() throws Exception {
    host(Duration.ZERO);
    Hang hang = hangAt("new Remote");
    var slow = Background.run(() -> catalogs.add(catalog(Remote.class)));
    hang.awaitArrival();
    steadily().until(() -> !hang.wasInterrupted());
    hang.end();
    slow.result();
    assertThat(classNames(menu.greeters)).containsExactly("Remote");
  }

  @Test
  void aChangeWithinTheLimitKeepsItsTurnThoughAnotherWantsIt() throws Exception {
    var host = host(NEVER);
    Hang hang = hangAt("new Remote");
    var slow = Background.run(() -> catalogs.add(catalog(Remote.class)));
    hang.awaitArrival();
    var next = Background.run(() -> host.compose(number())).blocked();
    steadily().until(() -> !hang.wasInterrupted() && !host.has(Integer.class));
    hang.end();
    slow.result();
    next.result();
    assertThat(classNames(menu.greeters)).containsExactly("Remote");
    assertThat(host.get(Integer.class)).isEqualTo(7);
  }

  @Test
  void anAdditionThatLosesItsTurnIsRefusedAndWhatItBuildsLateIsClosed() throws Exception {
    var host = host(SHORT);
    Hang hang = hangAt("new Remote");
    var hung = Background.start(() -> refusalOf(() -> catalogs.add(catalog(Remote.class))));
    hang.awaitArrival();
    host.compose(number());
    assertThat(host.get(Integer.class)).isEqualTo(7);
    soon().until(hang::wasInterrupted);
    assertThat(Events.take()).containsExactly("new Remote");

    hang.end();
    assertThat(hung.result()).containsExactly(ProblemCode.START_LIMIT);
    assertThat(Events.await(1)).containsExactly("close Remote");
    assertThat(catalogs.parts()).isEmpty();
    assertThat(menu.greeters).isEmpty();
  }

  @Test
  void whatALostChangeHasBuiltIsClosedOnceWithoutWaitingForItsConstructor() throws Exception {
    var host = host(SHORT);
    Hang hang = hangAt("new Connected");
    var hung =
        Background.start(
            () -> refusalOf(() -> catalogs.add(catalog(Socket.class, Connected.class))));
    hang.awaitArrival();
    catalogs.add(catalog(Remote.class));
    assertThat(Events.await(4))
        .containsExactlyInAnyOrder("new Socket", "new Connected", "new Remote", "close Socket");
    hang.end();
    assertThat(hung.result()).containsExactly(ProblemCode.START_LIMIT);
    assertThat(Events.await(1)).containsExactly("close Connected");
    assertThat(classNames(menu.greeters)).containsExactly("Remote");
    host.close();
    assertThat(Events.take()).containsExactly("close Remote");
  }

  @Test
  void aBatchThatLosesItsTurnIsRefusedAsAWhole() throws Exception {
    var host = host(SHORT);
    Hang hang = hangAt("recompose");
    var hung = Background.start(() -> refusalOf(() -> host.compose(number().addPart(new Menu()))));
    hang.awaitArrival();
    catalogs.add(catalog(Socket.class));
    hang.end();
    assertThat(hung.result()).containsExactly(ProblemCode.START_LIMIT);
    assertThat(host.has(Integer.class)).isFalse();
    assertThat(host.has(Socket.class)).isTrue();
  }

  @Test
  void aConstructorThatGivesInIsRefusedForTheLimitAndItsCallerIsNotLeftInterrupted()
      throws Exception {
    var host = host(SHORT);
    Gate gate = new Gate();
    Hooks.on(
        "new Remote",
        () -> {
          try {
            gate.pass();
          } finally {
            Thread.currentThread().interrupt();
          }
        });
    var hung =
        Background.run(
            () -> {
              assertThat(refusalOf(() -> catalogs.add(catalog(Remote.class))))
                  .containsExactly(ProblemCode.START_LIMIT);
              assertThat(Thread.currentThread().isInterrupted()).isFalse();
            });
    gate.awaitArrival();
    host.compose(number());
    hung.result();
  }

  @Test
  void aHungJarIsNotTriedAgainUntilItsFileChanges() throws Exception {
    var container = running(CompositionContainer.builder().startLimit(SHORT));
    Hang hang = hangAt("new Two");
    var hung = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    writeTheme();
    plugins.refresh();
    assertThat(container.has(Theme.class)).isTrue();
    hang.end();
    hung.result();
    assertThat(Events.await(2)).containsExactly("new Two", "close Two");

    plugins.disable("theme");
    container.compose(number());
    plugins.refresh();
    assertThat(Events.take()).isEmpty();
    assertThat(greeting(container)).isEqualTo("One");
    assertThat(container.report().toString()).contains("[start-limit]", "two.Two");

    swapTo("three");
    assertThat(greeting(container)).isEqualTo("Three");
    assertThat(problems(container)).isEmpty();
  }

  @Test
  void anInnocentJarOfTheLostChangeArrivesWithTheNextRefresh() throws Exception {
    var container = running(CompositionContainer.builder().startLimit(SHORT));
    Hang hang = hangAt("new Two");
    writeTheme();
    var hung = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    container.compose(number());
    plugins.refresh();
    assertThat(container.has(Theme.class)).isTrue();
    assertThat(greeting(container)).isEqualTo("One");
    hang.end();
    hung.result();
    assertThat(Events.await(2)).containsExactly("new Two", "close Two");
  }
}
