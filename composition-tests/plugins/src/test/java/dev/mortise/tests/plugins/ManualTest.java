package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.container.CompositionContainer;
import dev.mortise.leaks.Leaks;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs the examples of docs/plugins.md and docs/libraries.md. */
class ManualTest extends HostFixture {
  @Test
  void aHostFollowsAFolder() {
    put("hello-1.0.jar", Jars.saying("hello"));
    try (var plugins = DirectoryCatalog.watching(folder);
        var container = CompositionContainer.of(plugins)) {
      Greeter greeter = container.live(Greeter.class).proxy();
      String text = greeter.greet(); // from whichever version is in the folder now
      assertThat(text).isEqualTo("hello");
    }
  }

  @Test
  void aHostListsDisablesAndUnloads() throws Exception {
    put("hello-1.0.jar", Jars.saying("hello"));
    List<String> log = new ArrayList<>();
    try (var plugins = DirectoryCatalog.of(folder)) {
      plugins.onPluginEvent(event -> log.add(event.toString()));
      plugins.disable("hello");
      PluginState state = plugins.plugins().get(0).state(); // DISABLED
      plugins.enable("hello");

      assertThat(state).isEqualTo(PluginState.DISABLED);
      assertThat(log).endsWith("STARTED hello 1.0 (hello-1.0.jar): ACTIVE");

      List<Problem> survivors = plugins.awaitUnloading(Duration.ofSeconds(10));

      assertThat(survivors).isEmpty();

      List<Problem> why = Leaks.explain(plugins, Duration.ofSeconds(5));

      assertThat(why).isEmpty();
    }
  }
}
