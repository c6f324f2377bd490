package dev.mortise.tests.bridge.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mortise.Export;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.tests.bridge.Fixtures.Collector;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.PartGreeter;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Jars;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

class AutoConfigurationTest {
  @EnableAutoConfiguration
  static class Application {
    @Bean
    NorthStore store() {
      return new NorthStore();
    }
  }

  static class OwnContainer {
    @Bean
    CompositionContainer own() {
      return CompositionContainer.of(TypeCatalog.of(PartGreeter.class));
    }
  }

  @Export
  static class Scanned {}

  @TempDir Path folder;

  private static ConfigurableApplicationContext run(List<Class<?>> beans, String... properties) {
    return new SpringApplicationBuilder(Application.class)
        .sources(beans.toArray(Class<?>[]::new))
        .web(WebApplicationType.NONE)
        .properties("spring.main.banner-mode=off", "spring.main.log-startup-info=false")
        .properties(properties)
        .run();
  }

  private String directory() {
    return "mortise.plugins.directory=" + folder;
  }

  @Test
  void theDirectoryIsAllItTakesAndIsWatchedUntilTheEnd() throws InterruptedException {
    Jars.FIRST.writeTo(folder.resolve("greeter.jar"));
    DirectoryCatalog plugins;
    try (var context = run(List.of(Host.class), directory())) {
      Greeter greeter = context.getBean(Host.class).greeter;
      plugins = context.getBean(DirectoryCatalog.class);
      assertThat(greeter.greet()).isEqualTo("v1");

      Jars.SECOND.writeTo(folder.resolve("greeter.jar"));

      await().atMost(Duration.ofSeconds(30)).until(() -> greeter.greet().equals("v2"));
      assertThat(plugins.awaitUnloading(Duration.ofSeconds(30))).isEmpty();
    }
    assertThatIllegalStateException().isThrownBy(plugins::refresh);
  }

  @Test
  void aProjectIsAPropertyToo() throws IOException {
    for (var entry : Jars.FIRST.entries().entrySet()) {
      Path file = folder.resolve("greeter/target/classes/" + entry.getKey());
      Files.createDirectories(file.getParent());
      Files.write(file, entry.getValue());
    }
    try (var context =
        run(List.of(Host.class), "mortise.plugins.projects=" + folder.resolve("greeter"))) {
      assertThat(context.getBean(Host.class).greeter.greet()).isEqualTo("v1");
    }
  }

  @Test
  void settingsAndFoldersArePropertiesToo(@TempDir Path other) {
    Jars.greeter(
            "@Eager",
            "record Settings(String firstWord) {} @Import PluginContext plugin;",
            "plugin.settings(Settings.class).firstWord() + \" \" + plugin.dataFolder()")
        .id("com.acme.greeter", "1")
        .writeTo(other.resolve("more/greeter.jar"));

    try (var context =
        run(
            List.of(Host.class),
            directory(),
            "mortise.plugins.more-directories=" + other.resolve("more"),
            "mortise.plugins.data-directory=" + other.resolve("data"),
            "mortise.plugins.state-directory=" + other.resolve("state"),
            "mortise.plugins.exclusive=com.acme.greter",
            "mortise.plugins.settings[com.acme.greeter].first-word=Hello")) {
      assertThat(context.getBean(Host.class).greeter.greet())
          .isEqualTo("Hello " + other.resolve("data/com.acme.greeter"));
      assertThat(other.resolve("state/state")).content().contains("served com.acme.greeter");
      assertThat(context.getBean(CompositionContainer.class).report().problems())
          .singleElement()
          .asString()
          .contains("exclusive(com.acme.greter)", "Did you mean");
    }
  }

  @Test
  void propertiesReachTheBridgeAndTheCatalog() {
    Jars.FIRST.writeTo(folder.resolve("greeter.jar"));
    try (var context =
        run(
            List.of(Collector.class),
            directory(),
            "mortise.plugins.watch=false",
            "mortise.plugins.disabled=greeter",
            "mortise.packages=" + Scanned.class.getPackageName(),
            "mortise.expose=" + Greeter.class.getName(),
            "mortise.visible-types=" + Store.class.getName())) {
      CompositionContainer container = context.getBean(CompositionContainer.class);
      assertThat(container.has(Scanned.class)).isTrue();
      assertThat(container.has(Store.class)).isTrue();
      assertThat(container.has(NorthStore.class)).isFalse();
      assertThat(context.getBean(Collector.class).list).isEmpty();

      context.getBean(DirectoryCatalog.class).enable("greeter");

      assertThat(context.getBean(Collector.class).list).hasSize(1);
    }
  }

  @Test
  void onlyTrustedFilesAreAdmitted() {
    Jars.FIRST.writeTo(folder.resolve("greeter.jar"));
    try (var context =
        run(List.of(), directory(), "mortise.plugins.trusted-checksums=" + "0".repeat(64))) {
      assertThat(context.getBean(DirectoryCatalog.class).plugins())
          .extracting(PluginInfo::state)
          .containsExactly(PluginState.FAILED);
    }
  }

  @Test
  void aPropertyThatCannotBeUsedStopsTheStartAndIsNamed() throws IOException {
    Files.writeString(folder.resolve("broken.jar"), "no zip");

    assertThatThrownBy(() -> run(List.of(), "mortise.expose=com.acme.Absent"))
        .hasStackTraceContaining("mortise.expose")
        .hasStackTraceContaining("com.acme.Absent");
    assertThatThrownBy(() -> run(List.of(), "mortise.plugins.directory="))
        .hasStackTraceContaining("mortise.plugins.directory is empty");
    assertThatThrownBy(() -> run(List.of(), directory(), "mortise.plugins.trusted-checksums="))
        .hasStackTraceContaining("at least one checksum");
    assertThatThrownBy(() -> run(List.of(), directory(), "mortise.strict=true"))
        .hasStackTraceContaining("broken.jar");
  }

  @Test
  void itBacksOffWhenDisabledOrWhenTheApplicationHasAContainer() {
    try (var context = run(List.of(), directory(), "mortise.enabled=false")) {
      assertThat(context.getBeanDefinitionNames()).noneMatch(name -> name.startsWith("mortise"));
    }
    try (var context =
        run(List.of(OwnContainer.class), "management.health.mortise.enabled=false")) {
      assertThat(context.getBeanNamesForType(CompositionContainer.class)).containsExactly("own");
      assertThat(context.containsBean("mortiseHealthIndicator")).isFalse();
    }
  }

  @Test
  void healthIsDegradedByABadJarAndNamesIt() throws IOException, ReflectiveOperationException {
    Jars.FIRST.writeTo(folder.resolve("greeter.jar"));
    try (var context = run(List.of(), directory(), "mortise.plugins.watch=false")) {
      assertThat(healthOf(context)).startsWith("UP").contains("rejectedParts=0", "greeter.jar");

      Files.writeString(folder.resolve("broken.jar"), "no zip");
      context.getBean(DirectoryCatalog.class).refresh();

      assertThat(healthOf(context)).startsWith("DEGRADED").contains("damaged-plugin", "broken.jar");
    }
  }

  /** By reflection, as each run has the health classes of one Boot only. */
  private static String healthOf(ConfigurableApplicationContext context)
      throws ReflectiveOperationException {
    Class<?> indicator =
        Class.forName(
            System.getProperty("expected.spring").startsWith("6")
                ? "org.springframework.boot.actuate.health.HealthIndicator"
                : "org.springframework.boot.health.contributor.HealthIndicator");
    return indicator
        .getMethod("health")
        .invoke(context.getBean("mortiseHealthIndicator", indicator))
        .toString();
  }

  @Test
  void theIdeMetadataAndTheManualListExactlyTheProperties()
      throws IOException, ClassNotFoundException {
    List<String> properties = new ArrayList<>(List.of("management.health.mortise.enabled"));
    addProperties(
        "mortise", Class.forName("dev.mortise.bridge.boot.MortiseProperties"), properties);

    assertThat(
            namesIn("target/classes/META-INF/spring-configuration-metadata.json", "\"name\": \""))
        .containsExactlyInAnyOrderElementsOf(properties);
    assertThat(namesIn("../docs/guice-and-spring.md", "(?m)^\\| `"))
        .containsExactlyInAnyOrderElementsOf(properties);
  }

  private static List<String> namesIn(String file, String before) throws IOException {
    return Pattern.compile(before + "((?:mortise|management)\\.[a-z.-]+)")
        .matcher(Files.readString(Path.of(file)))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static void addProperties(String prefix, Class<?> record, List<String> names) {
    for (RecordComponent component : record.getRecordComponents()) {
      String name =
          prefix + "." + component.getName().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
      if (component.getType().isRecord()) {
        addProperties(name, component.getType(), names);
      } else {
        names.add(name);
      }
    }
  }
}
