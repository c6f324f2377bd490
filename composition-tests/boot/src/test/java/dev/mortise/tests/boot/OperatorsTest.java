package dev.mortise.tests.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.testkit.PluginJar;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Actuator shows of the plug-ins, and lets operators do. */
class OperatorsTest {
  private static final String[] JSON = {"Content-Type", "application/json"};
  private static final String ENDPOINT = "/actuator/mortise";

  static class Application {}

  @TempDir Path folder;

  private Host start(String... more) {
    return new Host(
        folder,
        Application.class,
        Stream.concat(
                Stream.of(
                    "starters=actuator",
                    "management.endpoints.web.exposure.include=mortise",
                    "mortise.plugins.settings.shop.password=hunter2secret"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  private static PluginJar shop(String constructor) {
    return Host.module(
            "plugin",
            "@Component public class Door { Door(@Value(\"${password}\") String password) { "
                + constructor
                + " } }")
        .manifest("Token", "tokensecret");
  }

  @Test
  void theEndpointShowsAllButSecretsAndIsReadOnly() {
    try (Host host = start()) {
      host.put("shop.jar", shop(""));
      host.put("shop.jar", shop("throw new IllegalStateException(\"wrong \" + password);"));

      assertThat(host.get(ENDPOINT))
          .contains(
              "\"state\":\"ACTIVE\"",
              "\"state\":\"REFUSED\"",
              "\"name\":\"plugin.Main\"",
              "change-refused",
              "wrong ",
              "waitingFor")
          .doesNotContain("hunter2secret", "tokensecret");
      assertThat(host.send("POST", ENDPOINT, "{}", JSON).statusCode()).isEqualTo(405);
      assertThat(host.send("POST", ENDPOINT + "/shop", "{\"enabled\":false}", JSON).statusCode())
          .isEqualTo(404);
      assertThat(host.plugins().plugins())
          .extracting(PluginInfo::state)
          .doesNotContain(PluginState.DISABLED);
    }
  }

  @Test
  void withAccessItDisablesEnablesAndRefreshes() {
    try (Host host = start("management.endpoint.mortise.access=unrestricted")) {
      shop("").writeTo(folder.resolve("shop.jar"));

      assertThat(host.send("POST", ENDPOINT, "{}", JSON).body()).contains("ACTIVE");
      assertThat(host.send("POST", ENDPOINT + "/shop", "{\"enabled\":false}", JSON).body())
          .contains("DISABLED");
      assertThat(host.send("POST", ENDPOINT + "/shop", "{\"enabled\":true}", JSON).body())
          .contains("ACTIVE");
      assertThat(host.send("POST", ENDPOINT + "/shpo", "{\"enabled\":true}", JSON).body())
          .contains("error", "shpo");
    }
  }

  @Test
  void theMetersFollowThePlugIns() throws InterruptedException {
    try (Host host = start()) {
      MeterRegistry meters = host.context.getBean(MeterRegistry.class);
      host.put("shop.jar", shop(""));
      host.put("shop.jar", shop("Host.EVENTS.add(\"second\");"));
      host.put("shop.jar", shop("throw new IllegalStateException();"));
      host.assertUnloads();

      assertThat(
              Stream.of("started", "replaced", "refused", "stopped")
                  .map(
                      outcome ->
                          meters.get("mortise.swaps").tag("outcome", outcome).timer().count()))
          .containsExactly(1L, 1L, 1L, 0L);
      assertThat(
              meters
                  .get("mortise.swaps")
                  .tag("outcome", "replaced")
                  .timer()
                  .totalTime(TimeUnit.NANOSECONDS))
          .isPositive();
      assertThat(
              Stream.of("active", "refused", "waiting")
                  .map(state -> meters.get("mortise.plugins").tag("state", state).gauge().value()))
          .containsExactly(1.0, 1.0, 0.0);
      assertThat(
              Stream.of("mortise.parts.draining", "mortise.loaders.uncollected")
                  .map(name -> meters.get(name).gauge().value()))
          .containsOnly(0.0);
    }
  }
}
