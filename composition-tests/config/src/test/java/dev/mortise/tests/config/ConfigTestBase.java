package dev.mortise.tests.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.mortise.catalog.Catalog;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Writes configuration files, and closes what a test has opened. */
abstract class ConfigTestBase {
  static final String SHOP = Shop.class.getName() + ".";

  @TempDir Path folder;

  private final List<AutoCloseable> opened = new ArrayList<>();
  private final List<String> properties = new ArrayList<>();

  Path file() {
    return folder.resolve("mortise.xml");
  }

  /** Returns a file whose first entry is on line 2. A tilde stands for the name of {@link Shop}. */
  static String xml(String entries) {
    return "<mortise version='1'>\n" + entries.replace("~", SHOP) + "\n</mortise>\n";
  }

  Path write(String entries) {
    return writeWhole(xml(entries));
  }

  Path writeWhole(String text) {
    try {
      return Files.writeString(file(), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String resource(String name) throws IOException {
    try (InputStream in = ConfigTestBase.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  <T extends AutoCloseable> T closing(T resource) {
    opened.add(0, resource);
    return resource;
  }

  CompositionContainer container(Catalog... catalogs) {
    return closing(CompositionContainer.of(catalogs));
  }

  CompositionContainer wire(String entries) {
    return container(ConfigCatalog.of(write(entries)));
  }

  List<String> mistakes(String entries) {
    return mistakesIn(write(entries));
  }

  static List<String> mistakesIn(Path file) {
    ChangeRefusedException refused =
        catchThrowableOfType(ChangeRefusedException.class, () -> ConfigCatalog.of(file));
    assertThat(refused).as("the exception for a file with mistakes").isNotNull();
    return lines(refused.problems());
  }

  static List<String> lines(List<Problem> problems) {
    return problems.stream()
        .map(
            problem ->
                problem.origin().orElseThrow().line().orElse(0)
                    + ": "
                    + problem.message().replace(SHOP, "~").replace(Shop.class.getName() + "$", "~"))
        .toList();
  }

  void setProperty(String name, String value) {
    properties.add(name);
    System.setProperty(name, value);
  }

  static ConditionFactory soon() {
    return await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(60));
  }

  @AfterEach
  void cleanUp() throws Exception {
    properties.forEach(System::clearProperty);
    for (AutoCloseable resource : opened) {
      resource.close();
    }
  }
}
