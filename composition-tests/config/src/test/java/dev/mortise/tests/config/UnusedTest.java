package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.config.Shop.Annotated;
import dev.mortise.tests.config.Shop.Greeter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class UnusedTest extends ConfigTestBase {
  /** A host without a configuration file. */
  public static final class Main {
    private Main() {}

    public static void main(String[] args) {
      try (var container = CompositionContainer.of(TypeCatalog.of(Annotated.class))) {
        System.out.println(container.get(Greeter.class).greet("host"));
      }
    }
  }

  @Test
  void aHostThatDoesNotUseItLoadsNoneOfItAndNoXml() throws Exception {
    Path output = folder.resolve("classes.txt");
    Process host =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-verbose:class",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    closing(host::destroyForcibly);
    assertThat(host.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(Files.readString(output))
        .contains("Annotated host", " dev.mortise.container.")
        .doesNotContain(" dev.mortise.config.", ".Secrets ", " javax.xml.");
  }
}
