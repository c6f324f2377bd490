package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Handle;
import dev.mortise.Live;
import dev.mortise.TypeToken;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Gate;
import dev.mortise.tests.fixtures.Traced;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Rule 24. */
class DrainTest extends ContainerTest {
  @Export
  static class Disk extends Traced {}

  @Export(Consumer.class)
  static class Writer extends Traced implements Consumer<Gate> {
    Writer(Disk disk) {}

    @Override
    public void accept(Gate gate) {
      gate.pass();
    }
  }

  private static final Contract<Consumer<Gate>> WRITER =
      Contract.of(new TypeToken<Consumer<Gate>>() {});
  private final Catalog parts = TypeCatalog.of(Disk.class, Writer.class);
  private final AggregateCatalog catalogs = AggregateCatalog.of(parts);

  @Test
  void aPartAndWhatItUsesStayOpenUntilTheLastHoldEnds() {
    Live<Consumer<Gate>> live = container(catalogs).live(WRITER);
    Handle<List<Consumer<Gate>>> first = live.hold();
    Handle<List<Consumer<Gate>>> second = live.hold();
    Events.take();
    catalogs.remove(parts);
    first.close();
    first.close();
    assertThat(live.all()).isEmpty();
    assertThat(Events.take()).isEmpty();
    second.close();
    assertThat(Events.take()).containsExactly("close Writer", "close Disk");
  }

  @Test
  void aCallThroughTheProxyHoldsItsPart() throws Exception {
    Consumer<Gate> proxy = container(catalogs).live(WRITER).proxy();
    Gate gate = new Gate();
    var call = Background.run(() -> proxy.accept(gate));
    gate.awaitArrival();
    catalogs.remove(parts);
    assertThat(Events.take()).containsExactly("new Disk", "new Writer");
    gate.open();
    call.result();
    assertThat(Events.await(2)).containsExactly("close Writer", "close Disk");
    assertThatThrownBy(() -> proxy.accept(gate)).hasMessageContaining("[missing-export]");
  }

  @Test
  void aHoldThatIsNeverClosedEndsAtTheDrainLimit() {
    closedLater(
            CompositionContainer.builder()
                .catalog(catalogs)
                .drainLimit(Duration.ofMillis(50))
                .build())
        .live(WRITER)
        .hold();
    catalogs.remove(parts);
    List<String> events = new ArrayList<>();
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              events.addAll(Events.take());
              assertThat(events).endsWith("close Writer", "close Disk");
            });
  }

  @Test
  void closingTheContainerEndsTheWait() {
    var container = container(catalogs);
    container.live(WRITER).hold();
    catalogs.remove(parts);
    container.close();
    assertThat(Events.take())
        .containsExactly("new Disk", "new Writer", "close Writer", "close Disk");
  }
}
