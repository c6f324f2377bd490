package dev.mortise.tests.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.http.server.reactive.HttpHandler;

/** Inside a plug-in's own context, Spring works as usual. */
public class SpringPluginTest {
  public interface Till {
    String name();
  }

  public record Sold(String item) {}

  static class Application {
    @Bean
    @Primary
    Till front() {
      return () -> "front";
    }

    @Bean
    Till back() {
      return () -> "back";
    }

    @Bean
    StringBuilder secret() {
      return new StringBuilder();
    }

    @EventListener
    void on(Sold sold) {
      Host.EVENTS.add("host heard " + sold.item());
    }

    @EventListener
    void on(ContextRefreshedEvent event) {
      Host.EVENTS.add("host refreshed");
    }
  }

  @TempDir Path temp;
  private Host host;

  private void start(String... properties) throws IOException {
    host =
        new Host(
            Files.createDirectories(temp.resolve("plugins")),
            Application.class,
            Stream.concat(
                    Stream.of(
                        "spring.main.web-application-type=none", "shop.name=Acme", "shop.size=1"),
                    Stream.of(properties))
                .toArray(String[]::new));
  }

  @AfterEach
  void close() {
    host.close();
  }

  private static PluginJar greeter(String members, String greeting, String more) {
    return Host.module(
        "plugin",
        """
        @Service @Export(Greeter.class)
        public class Hello implements Greeter, AutoCloseable {
          %s
          public Object greet() { return %s; }
          public void close() { Host.EVENTS.add("closed " + greet()); }
        }
        %s"""
            .formatted(members, greeting, more));
  }

  private Object greeting() {
    return host.container().get(Greeter.class).greet();
  }

  @Test
  void aBeanWithExportIsOneObjectThatSpringBuildsAndCloses() throws Exception {
    start();
    host.put(
        "shop.jar",
        greeter(
            """
        String text;
        Hello(Words words, SpringPluginTest.Till primary, @Qualifier("back") SpringPluginTest.Till back, dev.mortise.PluginContext plugin) {
          text = words.word() + " " + primary.name() + " " + back.name() + " " + plugin.id();
          Host.EVENTS.add("made");
        }""",
            "text",
            """
        @Component public class Words { String word() { return "hello"; } }
        @Configuration public class Beans { @Bean @Export(name = "same") Object same(Hello hello, Words words) { return new Object[] {hello}; } }"""));

    assertThat(host.problems()).isEmpty();
    assertThat(greeting()).isEqualTo("hello front back shop");
    assertThat(
            ((Object[]) host.container().get(Object.class, "same"))[0]
                == host.container().get(Greeter.class))
        .isTrue();

    host.remove("shop.jar");
    assertThat(Host.EVENTS)
        .containsExactly("host refreshed", "made", "closed hello front back shop");
    host.assertUnloads();
  }

  @Test
  void settingsGoOverTheHostsEnvironmentAndAnEditRestartsIt() throws Exception {
    start();
    host.put(
        "shop.jar",
        greeter(
                "@Value(\"${shop.name}\") String name; @Autowired Limits limits;",
                "name + \" \" + limits.size() + \" \" + limits.maxWait()",
                "@org.springframework.boot.context.properties.ConfigurationProperties(\"shop\") public record Limits(int size, java.time.Duration maxWait) {}")
            .resource("settings.properties", "shop.size=2\nshop.max-wait=3s"));
    assertThat(greeting()).isEqualTo("Acme 2 PT3S");
    assertThat(host.problems()).isEmpty();

    Files.writeString(
        Files.createDirectories(temp.resolve("plugins-data")).resolve("shop.properties"),
        "shop.maxWait=1m\nshop.nmae=x");
    host.plugins().refresh();
    assertThat(greeting()).isEqualTo("Acme 2 PT1M");
    assertThat(host.problems()).contains("unused-setting", "shop.nmae", "shop.name");

    host.remove("shop.jar");
    host.assertUnloads();
  }

  @Test
  void jobsRunUntilItLeavesAndEventsGoBothWays() throws Exception {
    start();
    host.put(
        "shop.jar",
        greeter(
            """
        @Autowired ApplicationEventPublisher events;
        volatile boolean ticked;
        record Own() {}
        @Scheduled(fixedRate = 10) void tick() { if (!ticked) { ticked = true; events.publishEvent(new Own()); events.publishEvent(new SpringPluginTest.Sold("tea")); } }
        @EventListener void on(SpringPluginTest.Sold sold) { Host.EVENTS.add("plug-in heard " + sold.item()); if (sold.item().equals("egg")) throw new IllegalStateException(); }
        """,
            "1",
            ""));
    await().until(() -> Host.EVENTS.contains("host heard tea"));

    host.context.publishEvent(new Sold("egg"));
    host.remove("shop.jar");
    host.context.publishEvent(new Sold("jam"));

    assertThat(Host.EVENTS)
        .containsExactlyInAnyOrder(
            "host refreshed",
            "plug-in heard tea",
            "host heard tea",
            "plug-in heard egg",
            "host heard egg",
            "closed 1",
            "host heard jam");
    host.assertUnloads();
  }

  @Test
  void aContextThatFailsIsARefusedUpdateWithItsRootCause() throws Exception {
    start();
    host.put("shop.jar", greeter("", "1", ""));
    host.put(
        "shop.jar",
        greeter(
            "",
            "2",
            "@Component public class Broken { Broken() { throw new IllegalStateException(\"no ink\"); } }"));

    assertThat(greeting()).isEqualTo(1);
    assertThat(host.problems())
        .contains("change-refused", "'broken'", "IllegalStateException: no ink");
    host.assertUnloads();
  }

  @Test
  void twoPlugInsWithTheSameClassesHearEachOther() throws IOException {
    PluginJar twin =
        Host.module(
            "plugin",
            """
        @Component @Export(Greeter.class) public class Twin implements Greeter {
          @Autowired ApplicationEventPublisher events;
          @Autowired dev.mortise.PluginContext plugin;
          public Object greet() { events.publishEvent(plugin.id()); return 0; }
          @EventListener void on(String id) { Host.EVENTS.add(plugin.id() + " heard " + id); }
        }""");
    start();
    host.put("a.jar", twin);
    host.put("b.jar", twin);

    host.container().getAll(Greeter.class).get(0).greet();

    assertThat(Host.EVENTS).containsExactly("host refreshed", "a heard a", "b heard a");
  }

  @Test
  void aFailureShowsNoSecretInTheReportOrTheLog() throws IOException {
    start("shop.password=hostsecret", "mortise.plugins.settings.own.pin=ownsecret");
    String log =
        Host.logOf(
            () -> {
              host.put("own.jar", greeter("@Value(\"${pin}\") int pin;", "1", ""));
              host.put("other.jar", greeter("@Value(\"${shop.password}\") int pin;", "1", ""));
            });

    assertThat(List.of(host.problems(), log))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("NumberFormatException")
                    .doesNotContain("hostsecret", "ownsecret"));
  }

  @Test
  void itSeesOnlyTheVisibleBeans() throws IOException {
    start("mortise.visible-types=" + Till.class.getName());
    host.put(
        "shop.jar",
        greeter(
            "@Autowired List<SpringPluginTest.Till> tills; @Autowired Optional<StringBuilder> secret; @Autowired ApplicationContext context;",
            "tills.size() + \" \" + secret.isPresent() + \" \" + context.containsBean(\"secret\")",
            ""));

    assertThat(greeting()).isEqualTo("2 false false");
  }

  @Test
  void itFollowsTheExportOfAnotherPlugIn() throws Exception {
    String task =
        "@Export(java.util.function.IntSupplier.class) public class Number implements java.util.function.IntSupplier { public int getAsInt() { return %d; } }";
    Host.jar("numbers", task.formatted(1)).writeTo(temp.resolve("plugins/numbers.jar"));
    greeter("@Autowired java.util.function.IntSupplier number;", "number.getAsInt()", "")
        .writeTo(temp.resolve("plugins/shop.jar"));
    start();
    assertThat(greeting()).isEqualTo(1);

    host.put("numbers.jar", Host.jar("numbers", task.formatted(2)));

    assertThat(greeting()).isEqualTo(2);
    host.assertUnloads();
  }

  @Test
  void itIsWiredToThePlugInThatItDependsOnWhenBothAreReplaced() throws Exception {
    String base =
        "public interface Rate { int get(); } @Export(Rate.class) public class Fixed implements Rate { public int get() { return %d; } }";
    PluginJar first = Host.jar("base", base.formatted(1)).id("base", "1");
    start();
    host.put("base.jar", first);
    host.put(
        "shop.jar",
        greeter("final int rate; Hello(base.Rate given) { rate = given.get(); }", "rate", "")
            .compiledAgainst(first)
            .manifest("Plugin-Dependencies", "base"));

    host.put("base.jar", Host.jar("base", base.formatted(2)).id("base", "2"));

    assertThat(greeting()).as(host.problems()).isEqualTo(2);
    host.assertUnloads();
  }

  @Test
  void anExclusiveOneClosesBeforeItsSuccessorStarts() throws IOException {
    String exclusive =
        """
        @SpringPlugin @dev.mortise.Exclusive public class Main implements AutoCloseable {
          public Main() { Host.EVENTS.add("open %1$s"); }
          public void close() { Host.EVENTS.add("close %1$s"); }
        }""";
    start();
    host.put("shop.jar", Host.jar(exclusive.formatted(1)));
    host.put("shop.jar", Host.jar(exclusive.formatted(2)));

    assertThat(Host.EVENTS).containsExactly("host refreshed", "open 1", "close 1", "open 2");
  }

  @Test
  void whatHasNoEffectIsReported() throws IOException {
    start();
    host.put(
        "shop.jar",
        Host.module(
                "plugin",
                """
        @RestController public class Pages {
          @Async public void later() {}
          @EventListener void on(org.springframework.boot.context.event.ApplicationReadyEvent event) {}
        }
        @Export public class Twice {}
        @Configuration public class Beans { @Bean Twice twice() { return new Twice(); } }""")
            .resource("application.yml", "a: b"));
    host.put(
        "plain.jar",
        Host.jar("plain", "@Export public class Job { @Scheduled(fixedRate = 1) void run() {} }"));

    assertThat(host.problems())
        .contains(
            "no Spring MVC",
            "application.yml",
            "two objects",
            "@EnableAsync",
            "ApplicationReadyEvent",
            "@SpringPlugin class");
  }

  static class Reactive {
    @Bean
    HttpHandler handler() {
      return (request, response) -> response.setComplete();
    }
  }

  @Test
  void webFluxIsRefusedByName() throws IOException {
    host = new Host(temp, Reactive.class, "spring.main.web-application-type=reactive");
    host.put("shop.jar", Host.module("plugin", "@RestController public class Pages {}"));

    assertThat(host.problems()).contains("WebFlux", "not supported");
  }
}
