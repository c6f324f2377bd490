package dev.mortise.tests.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Garbage;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.SwappingTest;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** A reader neither runs a change, nor makes one start again and again. */
class ReadersAndChangesTest extends SwappingTest {
  private static WeakReference<Theme> addWeakTheme(
      CompositionContainer container, List<Theme> keeper) {
    Theme theme = new Theme() {};
    keeper.add(theme);
    container.compose(new CompositionBatch().addWeakValue(Contract.of(Theme.class), theme));
    return new WeakReference<>(theme);
  }

  @Test
  void aSwapBuildsItsPartOnceThoughRequestsAskAProviderForNewNamesMeanwhile() {
    ExportProvider texts =
        contract ->
            contract.name().startsWith("text")
                ? List.of(
                    Registration.of(String.class)
                        .named(contract.name())
                        .toInstance(contract.name())
                        .build())
                : List.of();
    var container = running(CompositionContainer.builder().provider(texts));
    List<String> answers = new CopyOnWriteArrayList<>();
    Hooks.on(
        "new Two",
        () ->
            answers.add(
                CompletableFuture.supplyAsync(
                        () -> container.get(String.class, "text" + answers.size()), Background::run)
                    .join()));
    swapTo("two");
    assertThat(greeting(container)).isEqualTo("Two");
    assertThat(answers).containsExactly("text0");
    assertThat(container.get(String.class, "text0")).isEqualTo("text0");
  }

  @Test
  void theChangeThatDropsACollectedWeakValueRunsOnNoReadersThread() {
    var container = container(catalog());
    List<Theme> keeper = new ArrayList<>();
    WeakReference<Theme> theme = addWeakTheme(container, keeper);
    List<Thread> changers = new CopyOnWriteArrayList<>();
    container.live(Theme.class).onChange(() -> changers.add(Thread.currentThread()));
    keeper.clear();
    Garbage.awaitCollection(theme);
    assertThat(container.getAll(Theme.class)).isEmpty();
    soon().until(() -> !changers.isEmpty());
    assertThat(changers).hasSize(1).doesNotContain(Thread.currentThread());
  }

  @Test
  void aReaderThatMeetsACollectedWeakValueDoesNotWaitForAHungChange() throws Exception {
    var container = running(CompositionContainer.builder().startLimit(NEVER));
    List<Theme> keeper = new ArrayList<>();
    WeakReference<Theme> theme = addWeakTheme(container, keeper);
    Hang hang = hangAt("new Two");
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    keeper.clear();
    Garbage.awaitCollection(theme);
    assertThat(container.getAll(Theme.class)).isEmpty();
    assertThat(container.find(Theme.class)).isEmpty();
    assertThat(container.live(Theme.class).all()).isEmpty();
    assertThat(greeting(container)).isEqualTo("One");
    hang.end();
    swap.result();
    soon().until(() -> !container.has(Theme.class));
  }
}
