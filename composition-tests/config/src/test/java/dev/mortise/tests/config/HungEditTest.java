package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.config.ConfigCatalog;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An edit that hangs in a part's code holds up neither the next edit nor the shutdown. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public class HungEditTest extends ConfigTestBase {
  private static final List<String> EVENTS = new CopyOnWriteArrayList<>();
  private static volatile CompletableFuture<Void> freed;

  /** Hangs in its constructor if its name says so. */
  public static class Server implements AutoCloseable {
    final String name;

    public Server(String name) {
      this.name = name;
      EVENTS.add("new " + name);
      if (name.equals("stuck")) {
        freed.join();
      }
    }

    @Override
    public void close() {
      EVENTS.add("close " + name);
    }
  }

  private ConfigCatalog catalog;
  private CompositionContainer container;

  @BeforeEach
  void forgetTheLastTest() {
    EVENTS.clear();
    freed = new CompletableFuture<>();
  }

  @AfterEach
  void freeWhatHangs() {
    freed.complete(null);
  }

  private Path edit(String name) {
    return write("<part class='" + Server.class.getName() + "'><arg>" + name + "</arg></part>");
  }

  private void watch(String name) {
    catalog = closing(ConfigCatalog.builder(edit(name)).watch(Duration.ofMillis(50)).build());
    container =
        closing(
            CompositionContainer.builder()
                .catalog(catalog)
                .startLimit(Duration.ofMillis(500))
                .drainLimit(Duration.ofDays(1))
                .build());
    container.get(Server.class);
  }

  private static void awaitEvent(String event) {
    soon().until(() -> EVENTS.contains(event));
  }

  private void assertTheNextEditIsApplied() {
    edit("next");
    soon().until(() -> container.get(Server.class).name.equals("next"));
  }

  @Test
  void theNextEditIsAppliedWhileAConstructorHangsAndWhatThatBuildsLateIsClosed() {
    watch("first");
    edit("stuck");
    awaitEvent("new stuck");
    assertTheNextEditIsApplied();
    freed.complete(null);
    awaitEvent("close stuck");
    assertThat(container.get(Server.class).name).isEqualTo("next");
    soon().until(() -> catalog.problems().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theNextEditIsAppliedWhileAListenerHangs(boolean ofTheCatalog) {
    watch("first");
    Runnable listener =
        () -> {
          EVENTS.add("listener");
          freed.join();
        };
    closing(
        ofTheCatalog
            ? catalog.onChange(listener)
            : container.live(Server.class).onChange(listener));
    edit("second");
    awaitEvent("listener");
    assertTheNextEditIsApplied();
  }

  @Test
  void anEditThatLosesItsTurnIsReportedAndTheWatcherDoesNotTryItAgain() {
    watch("first");
    edit("stuck");
    awaitEvent("new stuck");
    container.compose(new CompositionBatch());
    soon().until(() -> catalog.problems().toString().contains("[start-limit]"));
    freed.complete(null);
    awaitEvent("close stuck");
    soon()
        .during(Duration.ofMillis(400))
        .until(() -> container.get(Server.class).name.equals("first"));
    assertThat(EVENTS).containsExactly("new first", "new stuck", "close stuck");
  }

  @Test
  void theContainerClosesItsPartsWhileAConstructorHangs() {
    watch("first");
    edit("stuck");
    awaitEvent("new stuck");
    container.close();
    assertThat(EVENTS).containsExactly("new first", "new stuck", "close first");
    freed.complete(null);
    awaitEvent("close stuck");
  }
}
