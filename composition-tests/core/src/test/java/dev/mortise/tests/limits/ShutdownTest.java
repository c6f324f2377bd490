package dev.mortise.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mortise.Export;
import dev.mortise.Live;
import dev.mortise.Scoped;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.SwappingTest;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Closing a container while other threads are changing or closing it. */
class ShutdownTest extends SwappingTest {
  @Export
  static class Database extends Hooked {}

  @Export
  static class Session extends Hooked {
    Session(Database database, Live<Greeter> greeters) {}
  }

  @Export
  @Scoped("request")
  static class Request extends Hooked {
    Request(Database database) {}
  }

  @Export
  record Farewell(Live<Greeter> greeters) implements AutoCloseable {
    @Override
    public void close() {
      Hooks.run("close Farewell");
      Events.add("farewell " + greeters.proxy().greet());
    }
  }

  private CompositionContainer host() {
    var host =
        running(
            CompositionContainer.builder()
                .catalog(catalog(Database.class, Request.class))
                .drainLimit(NEVER)
                .startLimit(NEVER));
    host.get(Database.class);
    Events.take();
    return host;
  }

  private static Background<Boolean> closeAndSaySo(CompositionContainer container) {
    return Background.run(
        () -> {
          container.close();
          Events.add("returned");
        });
  }

  @Test
  void aChangeThatHangsInAConstructorIsAbandonedAndWhatItBuildsLateIsClosed() throws Exception {
    var host = host();
    Hang hang = hangAt("new Two");
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    host.close();
    assertThat(Events.take()).containsExactlyInAnyOrder("new Two", "close One", "close Database");
    soon().until(hang::wasInterrupted);
    hang.end();
    swap.result();
    assertThat(Events.await(1)).containsExactly("close Two");
  }

  @Test
  void aConstructorThatHangsInAQueryDoesNotHoldItUpAndItsPartIsClosedLate() throws Exception {
    var host = host();
    var child = child(host, catalog(Session.class));
    Hang hang = hangAt("new Session");
    var query = Background.start(() -> catchThrowable(() -> child.get(Session.class)));
    hang.awaitArrival();
    host.close();
    assertThat(Events.take())
        .containsExactlyInAnyOrder("new Session", "close One", "close Database");
    hang.end();
    assertThat(query.result()).isInstanceOf(IllegalStateException.class);
    assertThat(Events.await(1)).containsExactly("close Session");
  }

  @Test
  void aSecondCloseReturnsOnlyWhenAllIsClosed() throws Exception {
    var host = host();
    host.openScope("request").get(Request.class);
    Hang hang = hangAt("close Request");
    var first = Background.run(host::close);
    hang.awaitArrival();
    var second = closeAndSaySo(host).blocked();
    hang.end();
    first.result();
    second.result();
    assertThat(Events.take()).containsOnlyOnce("close Database", "close One").endsWith("returned");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Session", "Request", "One"})
  void itWaitsForAChildAScopeOrAnOldVersionThatAnotherThreadIsClosing(String part)
      throws Exception {
    var host = host();
    var child = child(host, catalog(Session.class));
    var scope = host.openScope("request");
    child.get(Session.class);
    scope.get(Request.class);
    Hang hang = hang();
    Hooks.on(
        "close " + part,
        () -> {
          hang.run();
          Events.add("flushed");
        });
    Map<String, Runnable> closing =
        Map.of("Session", child::close, "Request", scope::close, "One", () -> swapTo("two"));
    var other = Background.run(closing.get(part));
    hang.awaitArrival();
    var shutdown = closeAndSaySo(host).blocked();
    hang.end();
    other.result();
    shutdown.result();
    assertThat(Events.take()).containsSubsequence("flushed", "close Database", "returned");
  }

  @Test
  void aPartMayCloseItsOwnContainerWhileThatClosesIt() {
    var host = host();
    Hooks.on("close Database", host::close);
    host.close();
    assertThat(Events.take()).containsExactlyInAnyOrder("close One", "close Database");
  }

  @Test
  void aClosingChildsCallThroughLiveReachesTheVersionThatItsParentHasSwappedIn() throws Exception {
    var host = host();
    var child = child(host, catalog(Farewell.class));
    child.get(Farewell.class).greeters().proxy().greet();
    Hang hang = hangAt("close Farewell");
    var closing = Background.run(child::close);
    hang.awaitArrival();
    var swap = Background.run(() -> swapTo("two"));
    soon().until(() -> greeting(host).equals("Two"));
    hang.end();
    closing.result();
    swap.result();
    assertThat(Events.take()).containsSubsequence("farewell Two", "close One");
  }
}
