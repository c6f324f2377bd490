package dev.mortise.tests.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.CompositionException;
import dev.mortise.Export;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.SwappingTest;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who waits for a part or for a turn, and what ends the wait. */
class WaitingTest extends SwappingTest {
  @Export
  static class Pool extends Hooked {}

  @Export
  record Window(Greeter greeter) {}

  private static long sleepsOf(Thread thread) {
    return ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId()).getWaitedCount();
  }

  @Test
  void aWaiterIsNotWokenByThoseWhoComeAfterIt() throws Exception {
    var container = container(Pool.class);
    Hang hang = hangAt("new Pool");
    List<Background<Pool>> all = new ArrayList<>();
    all.add(Background.start(() -> container.get(Pool.class)));
    hang.awaitArrival();
    AtomicReference<Thread> first = new AtomicReference<>();
    all.add(
        Background.start(
                () -> {
                  first.set(Thread.currentThread());
                  return container.get(Pool.class);
                })
            .blocked());
    for (int i = 0; i < 50; i++) {
      all.add(Background.start(() -> container.get(Pool.class)).blocked());
    }
    // A few are allowed, as a thread may wake for no reason.
    assertThat(sleepsOf(first.get())).isBetween(1L, 10L);
    hang.end();
    for (Background<Pool> each : all) {
      assertThat(each.result()).isSameAs(container.get(Pool.class));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"compose", "add", "refresh", "disable"})
  void aWaitForATurnCanBeInterruptedAndThenChangesNothing(String kind) throws Exception {
    writeTheme();
    AggregateCatalog catalogs = AggregateCatalog.of();
    var container = running(CompositionContainer.builder().catalog(catalogs).startLimit(NEVER));
    Hang hang = hangAt("new Two");
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    Map<String, Runnable> changes =
        Map.of(
            "compose", () -> container.compose(new CompositionBatch().addPart(new Pool())),
            "add", () -> catalogs.add(catalog(Pool.class)),
            "refresh", plugins::refresh,
            "disable", () -> plugins.disable("theme"));
    var waiter =
        Background.run(
                () -> {
                  assertThatThrownBy(changes.get(kind)::run)
                      .isInstanceOf(CompositionException.class)
                      .hasMessageContaining("interrupted");
                  assertThat(Thread.currentThread().isInterrupted()).isTrue();
                })
            .blocked();
    waiter.interrupt();
    waiter.result();
    hang.end();
    swap.result();
    assertThat(greeting(container)).isEqualTo("Two");
    assertThat(container.has(Pool.class)).isFalse();
    assertThat(container.has(Theme.class)).isTrue();

    catalogs.add(catalog(Pool.class));
    assertThat(container.has(Pool.class)).isTrue();
  }

  @Test
  void aNewChildDoesNotWaitForAChangesConstructorAndEndsUpInTheNewState() throws Exception {
    var parent = running(CompositionContainer.builder().startLimit(NEVER));
    Hang hang = hangAt("new Two");
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    var child = child(parent, catalog(Window.class));
    var grandchild = child(child, catalog());
    assertThat(greeting(grandchild)).isEqualTo("One");
    hang.end();
    swap.result();
    assertThat(greeting(grandchild)).isEqualTo("Two");
    assertThat(child.get(Window.class).greeter().greet()).isEqualTo("Two");
  }

  @Test
  void aNewChildWhosePartPinsTheOldVersionHasItsSayInTheChange() throws Exception {
    var parent = running(CompositionContainer.builder().startLimit(NEVER));
    Hang hang = hangAt("new Two");
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    child(parent, catalog(Window.class)).get(Window.class);
    hang.end();
    swap.result();
    assertThat(greeting(parent)).isEqualTo("One");
    assertThat(parent.report().toString()).contains("[pinned-import]");
    assertThat(Events.take()).contains("close Two").doesNotContain("close One");
  }

  @Test
  void aNewContainerOfTheSameFolderEndsUpInTheNewState() throws Exception {
    running(CompositionContainer.builder().startLimit(NEVER));
    Hang hang = hangAt("new Two");
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    var second = container(plugins);
    assertThat(greeting(second)).isEqualTo("One");
    hang.end();
    swap.result();
    assertThat(greeting(second)).isEqualTo("Two");
  }
}
