package dev.mortise.tests.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Follows the guide. Its pages build on each other, and so do these steps. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class GuideIT {
  private static final String PROMPT = "Type a name";

  @TempDir static Path home;
  private static Reader reader;
  private static String host;

  @BeforeAll
  static void begin() throws IOException {
    reader = new Reader(home);
  }

  @AfterAll
  static void end() throws IOException {
    reader.close();
  }

  @Test
  @Order(1)
  void writeAHost() throws IOException {
    List<String> commands = reader.save("host").commands();
    host = commands.get(4);
    reader.run(commands.get(0));
    reader.run(commands.get(1));
    reader.start(commands.get(2), PROMPT);
    reader.types("world", "[Bonjour, World]");

    reader.edit("french/src/main/java/com/example/french/French.java", "Bonjour", "Salut");
    reader.run(commands.get(1));
    reader.types("world", "[Salut, World]");
    assertThat(reader.screen()).contains("Replaced french 1.0").doesNotContain("WARN");

    reader.run(commands.get(3));
    reader.start(host, PROMPT);
    reader.types("world", "[Salut, World]");
  }

  @Test
  @Order(2)
  void aJobWithSettings() throws IOException {
    Page page = Page.of("jobs");
    reader.save(page, file -> file.startsWith("french/"));
    reader.run(page.commands().get(0));
    reader.sees("* Ding 1");

    reader.save(page, file -> file.startsWith("plugins-data/"));

    reader.sees("* Dong ");
    assertThat(reader.screen()).doesNotContain("* Dong 1\n", "WARN");

    reader.edit("plugins-data/french.properties", "sound=Dong", "every=soon");
    reader.sees("Kept the last good settings of french");
    assertThat(reader.screen()).contains("french.properties, line 1");
    reader.edit("plugins-data/french.properties", "every=soon", "sound=Dong");
    reader.sees("Took the edited settings of french");
  }

  @Test
  @Order(3)
  void updateRollBackAndDisable() throws IOException {
    List<String> commands = Page.of("production").commands();
    String own = "french</artifactId>\n  <version>";
    reader.edit("french/pom.xml", own + "1.0", own + "1.1");
    reader.run(commands.get(0));
    reader.types("/report", "french 1.1 (french-1.1.jar): ACTIVE");

    String defaults = "french/src/main/resources/settings.properties";
    reader.edit(defaults, "30s", "soon");
    reader.run(commands.get(0));
    reader.types("/report", "french 1.1 (french-1.1.jar): REFUSED");
    reader.edit(defaults, "soon", "30s");

    reader.run(commands.get(1));
    reader.types("/report", "french 1.0 (french-1.0.jar): ACTIVE");

    reader.type("/disable french");
    reader.types("world", "[]");
    reader.start(host, PROMPT);
    reader.types("/report", "DISABLED");
    reader.type("/enable french");
    reader.types("world", "[Salut, World]");
    reader.edit("french/pom.xml", own + "1.1", own + "1.0");
  }

  @Test
  @Order(4)
  void onePlugInExtendsAnother() throws IOException {
    reader.run(reader.save("extending").commands().get(0));

    reader.types("world", "Dear Dr world");
  }

  @Test
  @Order(5)
  void classLoadingAndAMissingPart() throws IOException {
    reader.run(reader.save("class-loading").commands().get(0));
    reader.sees("own library: true\n* own contract: false");

    Page missing = reader.save("missing");
    reader.run(missing.commands().get(0));

    reader.sees(missing.text().replaceAll("(?s).*```text\n(.*?)\n```.*", "$1"));
  }

  @Test
  @Order(6)
  void kotlin() throws IOException {
    reader.run(reader.save("kotlin").commands().get(0));
    reader.start(host + " german", PROMPT);

    reader.types("world", "Guten Tag, World");
  }

  @Test
  @Order(7)
  void gradle() throws IOException {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "gradle"))),
        "Gradle is installed");
    List<String> commands = reader.save("gradle").commands();
    reader.run(commands.get(0));
    reader.start(host + " spanish", PROMPT);
    reader.types("world", "Hola, World");
    reader.types("/report", "spanish 1.0 (spanish): ACTIVE");

    reader.run(commands.get(1) + "\njar tf plugins/spanish-1.0.jar | grep -q META-INF/mortise");
    reader.start(host, PROMPT);
    reader.types("world", "Hola, World");
  }

  @Test
  @Order(8)
  void springBoot() throws IOException {
    List<String> commands = reader.save("spring-boot").commands();
    reader.run(commands.get(0));
    reader.start(commands.get(1) + " --server.port=0", "Started Web");

    String port = reader.screen().replaceAll("(?s).*started on port (\\d+).*", "$1");
    try (InputStream answer =
        URI.create("http://127.0.0.1:" + port + "/greetings?name=world").toURL().openStream()) {
      assertThat(answer).hasContent("[\"Salut, World\"]");
    }
  }
}
