package dev.mortise.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Jars;
import dev.mortise.tests.fixtures.SwappingTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** A {@code close()} that never returns costs its own change the drain limit, and nothing else. */
class HungCloseTest extends SwappingTest {
  private static final String LAYERS =
      """
      @Export public class Disk extends Traced {}
      @Export public class Cache extends Traced { Cache(Disk disk) {} }
      @Export public class Index extends Hooked { Index(Cache cache) {} }
      """;

  private static final Jars JARS =
      new Jars(
          SwappingTest.class,
          Map.of(
              "layered",
              LAYERS
                  + """
          @Export(Greeter.class) public class Front implements Greeter {
            Front(Index index) { Hooks.run("new Front"); }
            public String greet() { return "Front"; }
          }
          """,
              "fresh",
              """
          @Export @NonShared public class Buffer extends Traced {}
          @Export(Greeter.class) @NonShared public class Fresh extends Hooked implements Greeter {
            Fresh(Buffer buffer) {}
            public String greet() { return "Fresh"; }
          }
          """));

  private static CompositionContainer.Builder impatient() {
    return CompositionContainer.builder().drainLimit(Duration.ZERO);
  }

  private CompositionContainer layered(CompositionContainer.Builder settings) {
    var container = running(settings);
    install("greeter", JARS, "layered");
    Events.take();
    return container;
  }

  @Test
  void listenersChangesAndChildrenGoOnWhileItIsWaitedFor() throws Exception {
    writeTheme();
    var container = running(CompositionContainer.builder().drainLimit(NEVER));
    List<String> told = new CopyOnWriteArrayList<>();
    container.live(Greeter.class).onChange(() -> told.add("change"));
    plugins.onPluginEvent(event -> told.add(event.kind() + " " + event.plugin().id()));
    Hang hang = hangAt("close One");
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    soon()
        .untilAsserted(
            () -> assertThat(told).containsExactlyInAnyOrder("change", "REPLACED greeter"));

    plugins.disable("theme");
    container.compose(new CompositionBatch().addValue(Contract.of(Integer.class), 7));
    swapTo("three");
    var child = child(container, catalog());
    assertThat(child.has(Theme.class)).isFalse();
    assertThat(child.get(Integer.class)).isEqualTo(7);
    assertThat(greeting(child)).isEqualTo("Three");
    assertThat(Events.take()).containsExactly("new Two", "close One", "new Three", "close Two");
    hang.end();
    swap.result();
  }

  @Test
  void aSwapGivesUpOnItReportsItAndClosesTheRestInOrder() {
    var container = layered(impatient());
    Hang hang = hangAt("close Index");
    swapTo("two");
    assertThat(Events.await(4))
        .containsExactly("new Two", "close Index", "close Cache", "close Disk");
    assertThat(problems(container)).containsOnlyOnce("taking-long layered.Index");
    hang.end();
    soon().until(() -> !problems(container).contains("taking-long layered.Index"));
    container.close();
    assertThat(Events.take()).containsExactly("close Two");
  }

  @Test
  void aRefusedChangeGivesUpOnItAndClosesTheRestInOrder() {
    var container = running(impatient());
    failAt("new Front");
    hangAt("close Index");
    install("greeter", JARS, "layered");
    assertThat(Events.await(6))
        .containsExactly(
            "new Disk", "new Cache", "new Index", "close Index", "close Cache", "close Disk");
    assertThat(greeting(container)).isEqualTo("One");
  }

  @Test
  void aTrialGivesUpOnItAndTheChangeIsMade() {
    var container = running(impatient());
    hangAt("close Fresh");
    install("greeter", JARS, "fresh");
    assertThat(Events.await(5))
        .containsExactlyInAnyOrder(
            "new Buffer", "new Fresh", "close Fresh", "close Buffer", "close One")
        .containsSubsequence("close Fresh", "close Buffer");
    assertThat(container.report().parts().toString()).contains("fresh.Fresh");
  }

  @Test
  void aShutdownGivesUpOnItAndClosesTheRestInOrder() {
    var container = layered(impatient());
    hangAt("close Index");
    container.close();
    assertThat(Events.take()).containsExactly("close Index", "close Cache", "close Disk");
  }

  @Test
  void aSlowOneKeepsWhatItUsesOpenEvenWithoutADrainLimit() throws Exception {
    var container = layered(impatient());
    Hang hang = hangAt("close Index");
    var shutdown = Background.run(container::close);
    assertThat(Events.await(1)).containsExactly("close Index");
    assertNoEvents();
    hang.end();
    shutdown.result();
    assertThat(Events.take()).containsExactly("close Cache", "close Disk");
  }
}
