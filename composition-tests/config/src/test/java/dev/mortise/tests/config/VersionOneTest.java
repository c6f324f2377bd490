package dev.mortise.tests.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.TypeToken;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import dev.mortise.tests.config.Shop.Annotated;
import dev.mortise.tests.config.Shop.Box;
import dev.mortise.tests.config.Shop.Greeter;
import dev.mortise.tests.config.Shop.Hello;
import dev.mortise.tests.config.Shop.Mailer;
import dev.mortise.tests.config.Shop.StubMailer;
import dev.mortise.tests.config.Shop.Work;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionOneTest extends ConfigTestBase {
  private static final PluginJar EXTRAS =
      PluginJar.ofSource(
              """
              package extras;
              public class Words { public static final String MOTTO = "Onward"; }
              public class Hi implements dev.mortise.tests.config.Shop.Greeter {
                public String greet(String name) { return "Hi " + name; }
              }
              """)
          .id("extras", "1");

  private void assertMeansWhatItAlwaysMeant(byte[] content) throws IOException {
    Path plugins = Files.createDirectories(folder.resolve("plugins"));
    EXTRAS.writeTo(plugins.resolve("extras.jar"));
    var container =
        container(
            ConfigCatalog.of(Files.write(file(), content)),
            closing(DirectoryCatalog.of(plugins)),
            TypeCatalog.of(Annotated.class));
    assertThat(container.report().hasErrors()).as("%s", container.report()).isFalse();
    assertThat(container.get(String.class, "title")).isEqualTo("Café Müller");
    assertThat(container.getExports(String.class, "title").get(0).metadata().asMap())
        .containsEntry("lang", "de");
    assertThat(container.get(String.class, "separator")).isEqualTo(File.separator);
    assertThat(container.get(String.class, "indent")).isEqualTo("  ");
    assertThat(container.get(String.class, "motto")).isEqualTo("Onward");
    assertThat(container.get(Contract.of(new TypeToken<List<Integer>>() {}).named("ports")))
        .containsExactly(25, 587);
    assertThat(container.get(Contract.of(new TypeToken<List<String>>() {}).named("zones")))
        .containsExactly("Europe/Paris", "Z", " a, b");
    assertThat(container.get(Greeter.class, "formal").greet("Ann"))
        .contains("audit(", "Good day Ann", "!");
    assertThat(container.get(Greeter.class, "extra").greet("Ann")).isEqualTo("Hi Ann");
    assertThat(container.has(Greeter.class)).isFalse();
    assertThat(container.get(AutoCloseable.class, "greeter")).isInstanceOf(Hello.class);
    assertThat(container.get(Contract.of(new TypeToken<Box<Duration>>() {})).content())
        .hasMinutes(5);
    assertThat(container.get(Work.class).session().closed).isTrue();
    assertThat(container.get(Mailer.class).describe()).isEqualTo("mail.example:587 PT30S 3");
  }

  @Test
  void theFileOfVersionOneStillMeansTheSame() throws IOException {
    assertMeansWhatItAlwaysMeant(resource("/version-1.xml").getBytes(UTF_8));
    var test = container(ConfigCatalog.of(file(), "test"));
    assertThat(test.get(Mailer.class)).isInstanceOf(StubMailer.class);
    assertThat(test.get(String.class, "title")).isEqualTo("Test shop");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, UTF-8, true",
    "UTF-8, UTF-16, false",
    "UTF-16LE, UTF-16, true",
    "UTF-16BE, UTF-16, true",
    "UTF-16LE, UTF-8, true",
    "UTF-16LE, UTF-16, false",
    "UTF-16BE, UTF-16, false",
    "UTF-32LE, UTF-32, true",
    "windows-1252, windows-1252, false",
    "ISO-8859-1, latin1, false",
    "IBM850, IBM850, false"
  })
  void itReadsTheSameInAnotherEncoding(String actual, String declared, boolean bom)
      throws IOException {
    String text = (bom ? "\uFEFF" : "") + resource("/version-1.xml").replace("UTF-8", declared);
    assertMeansWhatItAlwaysMeant(text.getBytes(Charset.forName(actual)));
  }

  @Test
  void itReadsTheSameWithCrlfAndStraySpaces() throws IOException {
    String text =
        resource("/version-1.xml")
            .replaceAll(
                "(name|class|contract|type|priority|lifetime|static|plugin|key)=\"([^\"]*)\"",
                "$1 = \" $2\t\"")
            .replace("<arg>", "<arg>\n \u00a0")
            .replace("</set>", " \n</set>")
            .replace("List[int]", "List [ int ]");
    assertMeansWhatItAlwaysMeant(("\n  " + text + "\n ").replace("\n", " \r\n").getBytes(UTF_8));
  }

  @Test
  void linesAreCountedFromTheFilesVeryStart() {
    writeWhole("\r\n\r\n<?xml version='1.0'?>\r\n" + xml("<oops/>").replace("\n", "\r\n"));
    assertThat(mistakesIn(file())).singleElement().asString().startsWith("5: ");
  }

  @Test
  void anUndeclaredLegacyEncodingIsNotGuessed() throws IOException {
    Files.writeString(file(), xml("<value name='v'>Café</value>"), Charset.forName("windows-1252"));
    assertThat(mistakesIn(file()))
        .singleElement()
        .asString()
        .startsWith("2: This is not UTF-8. Save");
  }
}
