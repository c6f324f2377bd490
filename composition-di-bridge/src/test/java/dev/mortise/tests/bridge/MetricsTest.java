package dev.mortise.tests.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mortise.bridge.metrics.MortiseMetrics;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The meters, in a run that has no Spring on its class path. */
class MetricsTest {
  @Test
  void aHeldPartCountsAsDraining(@TempDir Path folder) {
    var registry = new SimpleMeterRegistry();
    try (var plugins = DirectoryCatalog.of(folder);
        var container = CompositionContainer.of(plugins)) {
      MortiseMetrics.of(container, plugins).bindTo(registry);
      Jars.FIRST.writeTo(folder.resolve("greeter.jar"));
      plugins.refresh();
      var held = container.live(Fixtures.Greeter.class).hold();
      Jars.SECOND.writeTo(folder.resolve("greeter.jar"));
      plugins.refresh();

      assertThat(registry.get("mortise.parts.draining").gauge().value()).isEqualTo(1);
      assertThat(registry.get("mortise.swaps").tag("outcome", "replaced").timer().count()).isOne();
      held.close();
      await().until(() -> registry.get("mortise.parts.draining").gauge().value() == 0);
    }
  }
}
