package dev.mortise.tests.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mortise.testkit.PluginJar;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A plain part exports one of Spring's own types. */
class ExposedSpringTypesTest {
  private static final String HEALTH =
      System.getProperty("expected.boot", "").startsWith("3")
          ? "org.springframework.boot.actuate.health"
          : "org.springframework.boot.health.contributor";
  private static final List<String> TYPES =
      List.of(
          "jakarta.servlet.Filter",
          "org.springframework.web.servlet.HandlerInterceptor",
          "org.springframework.web.servlet.function.RouterFunction",
          "org.springframework.context.ApplicationListener",
          HEALTH + ".HealthIndicator");

  @RestController
  static class Application {
    @GetMapping("/ping")
    String ping() {
      return "pong";
    }
  }

  @TempDir Path folder;

  private static PluginJar version(int number) {
    return Host.jar(
        """
        public class Parts {
          @Export static jakarta.servlet.Filter filter() { return (in, out, chain) -> { Host.EVENTS.add("filter %1$d"); chain.doFilter(in, out); }; }
          @Export static RouterFunction<ServerResponse> routes() {
            return RouterFunctions.route().GET("/extra", in -> ServerResponse.ok().body("extra %1$d")).GET("/ping", in -> ServerResponse.ok().body("stolen")).build();
          }
          @Export static %2$s.HealthIndicator pulse() { return () -> %2$s.Health.up().withDetail("pulse", %1$d).build(); }
        }
        @Export(org.springframework.web.servlet.HandlerInterceptor.class)
        public class Audit implements org.springframework.web.servlet.HandlerInterceptor {
          public boolean preHandle(HttpServletRequest in, HttpServletResponse out, Object handler) { Host.EVENTS.add("interceptor %1$d"); return true; }
        }
        @Export(ApplicationListener.class)
        public class Ear implements ApplicationListener<PayloadApplicationEvent<String>> {
          public void onApplicationEvent(PayloadApplicationEvent<String> event) { Host.EVENTS.add("listener %1$d"); }
        }"""
            .formatted(number, HEALTH));
  }

  @Test
  void eachFollowsItsJarOnceItIsExposed() throws Exception {
    try (Host host =
        new Host(
            folder,
            Application.class,
            "starters=actuator",
            "management.endpoint.health.show-details=always",
            "mortise.expose=" + String.join(",", TYPES))) {
      assertThat(host.get("/ping")).isEqualTo("pong");
      for (int number = 1; number <= 2; number++) {
        host.put("parts.jar", version(number));
        Host.EVENTS.clear();
        host.context.publishEvent("text");
        host.context.publishEvent(7);

        assertThat(host.get("/ping")).isEqualTo("pong");
        assertThat(Host.EVENTS)
            .containsExactly("listener " + number, "filter " + number, "interceptor " + number);
        assertThat(host.get("/extra")).isEqualTo("extra " + number);
        assertThat(host.get("/actuator/health")).contains("\"pulse\":" + number);
        assertThat(host.problems()).isEmpty();
      }

      host.remove("parts.jar");
      Host.EVENTS.clear();
      assertThat(List.of(host.get("/ping"), host.get("/extra")))
          .containsExactly("pong", "status 404");
      assertThat(Host.EVENTS).isEmpty();
      await().until(() -> host.container().drainingParts().isEmpty());
      host.assertUnloads();
    }
  }

  @Test
  void untilThenEachIsReportedAsUnused() {
    try (Host host = new Host(folder, Application.class, "starters=actuator")) {
      String log = Host.logOf(() -> host.put("parts.jar", version(1)));

      assertThat(host.get("/extra")).isEqualTo("status 404");
      assertThat(Host.EVENTS).isEmpty();
      assertThat(List.of(host.problems(), log))
          .allSatisfy(
              text ->
                  assertThat(text)
                      .contains(TYPES.stream().map("mortise.expose="::concat).toList()));
    }
  }
}
