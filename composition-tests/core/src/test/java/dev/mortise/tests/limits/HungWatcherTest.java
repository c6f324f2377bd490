package dev.mortise.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.SwappingTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A watched folder applies the next jar, wherever the last one has left its watcher hanging. */
class HungWatcherTest extends SwappingTest {
  @TempDir Path elsewhere;
  private DirectoryCatalog watched;
  private CompositionContainer container;

  @BeforeEach
  void watchTheFolder() {
    writeGreeter("one");
    watched = watching(folder);
    container = host(watched);
    Events.take();
  }

  private DirectoryCatalog watching(Path path) {
    return closedLater(DirectoryCatalog.builder(path).watch(Duration.ofMillis(50)).build());
  }

  private CompositionContainer host(Catalog catalog) {
    var host =
        closedLater(
            CompositionContainer.builder()
                .catalog(catalog)
                .startLimit(Duration.ofMillis(500))
                .drainLimit(NEVER)
                .build());
    host.compose(new CompositionBatch().addPart(new Menu()));
    return host;
  }

  @Test
  void theNextJarIsAppliedWhileAConstructorHangs() {
    Hang hang = hangAt("new Two");
    writeGreeter("two");
    hang.awaitArrival();
    writeGreeter("three");
    assertThat(Events.await(3)).containsExactly("new Two", "new Three", "close One");
    hang.end();
    assertThat(Events.await(1)).containsExactly("close Two");
    assertThat(greeting(container)).isEqualTo("Three");
  }

  @Test
  void anInnocentJarOfTheLostChangeArrivesByItself() throws IOException {
    // The folder appears by one rename, so that both jars are found by the same look.
    Path later = elsewhere.resolve("plugins");
    var host = host(watching(later));
    write("two", elsewhere.resolve("filled/greeter.jar"));
    write("dark", elsewhere.resolve("filled/theme.jar"));
    Hang hang = hangAt("new Two");
    Files.move(elsewhere.resolve("filled"), later);
    hang.awaitArrival();
    assertThat(host.has(Theme.class)).isFalse();
    host.compose(new CompositionBatch());
    soon().until(() -> host.has(Theme.class));
    hang.end();
    assertThat(Events.await(2)).containsExactly("new Two", "close Two");
  }

  @ParameterizedTest
  @ValueSource(strings = {"live listener", "event listener", "recompose", "close One"})
  void theNextJarIsAppliedWhileCodeHangsAfterAChange(String point) {
    container.live(Greeter.class).onChange(() -> Hooks.run("live listener"));
    watched.onPluginEvent(event -> Hooks.run("event listener"));
    Hang hang = hangAt(point);
    writeGreeter("two");
    hang.awaitArrival();
    writeGreeter("three");
    soon().until(() -> greeting(container).equals("Three"));
  }
}
