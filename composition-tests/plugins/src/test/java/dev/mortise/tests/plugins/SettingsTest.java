package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.api.Journal;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A plug-in's settings, from its own file, the host and the data folder. */
class SettingsTest extends HostFixture {
  private static final PluginJar SHOP =
      Jars.of(
              """
      @Export(Greeter.class) public class Till implements Greeter {
        record Settings(String name, int maxItems, Optional<java.time.Duration> pause, List<Integer> sizes) {}
        private final Settings settings;
        @ImportingConstructor Till(PluginContext plugin) {
          settings = plugin.settings(Settings.class);
          Journal.LINES.add("till");
          if (settings.name().startsWith("hunter")) throw new IllegalStateException("cannot log in as " + settings.name());
        }
        public String greet() { return settings.name() + " " + settings.maxItems() + " " + settings.pause().map(Object::toString).orElse("-") + " " + settings.sizes(); }
      }
      @Eager class Lamp {
        interface Settings { default String colour() { return "white"; } }
        @ImportingConstructor Lamp(PluginContext plugin) { Journal.LINES.add(plugin.settings(Settings.class).colour() + " lamp"); }
      }
      """)
          .id("shop", "1")
          .resource("settings.properties", "name=shop\nmax-items=1\nsizes=1,2");

  private Path file;

  @BeforeEach
  void install() throws IOException {
    file = Files.createDirectory(temp.resolve("plugins-data")).resolve("shop.properties");
    put("shop.jar", SHOP);
  }

  private void edit(String text) throws IOException {
    Files.writeString(file, text);
    catalog.refresh();
  }

  @Test
  void theUsersFileCountsOverTheHostAndThatOverThePlugIn() throws Exception {
    Files.writeString(file, "MAX_ITEMS=3\npause=2s");
    start(builder().settings("shop", Map.of("name", "host", "maxItems", "2")));

    assertThat(greeting()).isEqualTo("host 3 PT2S [1, 2]");
    assertThat(codes()).isEmpty();
  }

  static Stream<Arguments> spellings() {
    String plain = "name=café\nmax-items=7\n";
    String mark = String.valueOf((char) 0xfeff);
    return Stream.of(
        Arguments.of(mark + plain, StandardCharsets.UTF_8),
        Arguments.of(plain, StandardCharsets.UTF_16),
        Arguments.of(mark + plain, StandardCharsets.UTF_16LE),
        Arguments.of(plain, StandardCharsets.UTF_16LE),
        Arguments.of(plain, StandardCharsets.ISO_8859_1),
        Arguments.of(plain.replace("\n", "\r\n"), StandardCharsets.UTF_8),
        Arguments.of(plain.replace("\n", "\r"), StandardCharsets.UTF_8),
        Arguments.of(plain.replace("=", " \t= ").replace("\n", "  \n\n  "), StandardCharsets.UTF_8),
        Arguments.of(plain.replace("=", (char) 0xa0 + "=" + (char) 0xa0), StandardCharsets.UTF_8),
        Arguments.of("# note\nname: ca\\\n   f\\u00e9\nmax-items 7", StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void aFileReadsAlikeHoweverItWasSaved(String text, Charset charset) throws Exception {
    Files.writeString(file, text, charset);
    start();

    assertThat(greeting()).isEqualTo("café 7 - [1, 2]");
    assertThat(codes()).isEmpty();
  }

  @Test
  void anEditRestartsJustThePartsThatReadIt() throws Exception {
    start();
    greeting();
    edit("name=new");
    edit("name=new\ncolour=red");

    assertThat(greeting()).startsWith("new");
    assertThat(Journal.LINES).containsExactly("white lamp", "till", "till", "red lamp");
    assertThat(events).isEmpty();
  }

  @Test
  void theWatcherSeesAnEditWithoutPolling() throws Exception {
    start(builder().watch(Duration.ofHours(1)));
    greeting();
    Files.writeString(file, "name=new");

    awaitGreetings("new 1 - [1, 2]");
  }

  @Test
  void aBadValueIsRefusedByFileLineAndKeyAndNothingChanges() throws Exception {
    start();
    greeting();
    edit("colour=red\n\nmax-items=plenty");

    assertThat(problems())
        .contains("invalid-setting", "shop.properties, line 3", "max-items", "whole number")
        .doesNotContain("plenty");
    assertThat(Journal.LINES).containsExactly("white lamp", "till");

    edit("max-items=5");
    assertThat(greeting()).startsWith("shop 5");
    assertThat(codes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"max-items=plenty, INVALID_SETTING", "name=hunter22, CHANGE_REFUSED"})
  void anUpdateRunsWithTheLastGoodValuesWhileTheFileIsBad(String bad, ProblemCode code)
      throws Exception {
    Files.writeString(file, "max-items=5");
    start();
    greeting();
    edit(bad);
    deploy("shop.jar", copyOfShop());

    assertThat(events).as(problems()).containsExactly("REPLACED shop");
    assertThat(greeting()).startsWith("shop 5");
    assertThat(codes()).contains(code);
  }

  @ParameterizedTest
  @ValueSource(strings = {"name=shop\nmax-items=plenty\nsizes=1", "name=shop\nsizes=1"})
  void anUpdateThatCouldNotStartByItsOwnDefaultsIsRefused(String defaults) {
    start();
    greeting();
    deploy("shop.jar", copyOfShop().resource("settings.properties", defaults));

    assertThat(events).containsExactly("HELD_BACK shop");
    assertThat(problems()).contains("[change-refused]", "[invalid-setting]");
    assertThat(greeting()).startsWith("shop 1");
  }

  private static PluginJar copyOfShop() {
    PluginJar copy = PluginJar.ofSource().id("shop", "2");
    Jars.renamed(SHOP, name -> name).forEach(copy::resource);
    return copy;
  }

  @Test
  void aPartThatCouldNotStartRunsOnceTheValueIsMended() throws Exception {
    Files.writeString(file, "max-items=plenty");
    start();
    assertThatThrownBy(this::greeting)
        .hasMessageContaining("max-items")
        .hasMessageContaining("line 1");

    edit("max-items=2");
    assertThat(greeting()).startsWith("shop 2");
    assertThat(codes()).isEmpty();
  }

  @Test
  void anEditThatAPartThrowsAtIsRefusedAndItsValueStaysSecret() throws Exception {
    start();
    greeting();
    edit("name=hunter22");

    assertThat(greeting()).startsWith("shop");
    assertThat(problems()).contains("cannot log in as ***").doesNotContain("hunter22");
  }

  @Test
  void anUnknownKeyIsReportedWithTheNearest() throws Exception {
    start();
    greeting();
    edit("max-itmes=4");

    assertThat(problems())
        .contains("unused-setting", "max-itmes", "line 1", "Did you mean \"maxItems\"?");
  }

  @Test
  void settingsThatNoPlugInReadsAreReported() throws Exception {
    put("hello.jar", Jars.saying("hello"));
    Files.writeString(file.resolveSibling("hello.properties"), "a=b");
    Files.writeString(file.resolveSibling("shpo.properties"), "a=b");
    start(builder().settings("absent", Map.of("a", "b")));

    assertThat(problems())
        .contains(
            "hello.properties",
            "reads no settings",
            "Did you mean \"shop\"?",
            "no plug-in \"absent\"");
  }

  @Test
  void aFileThatCannotBeReadLeavesTheLastGoodValues() throws Exception {
    Files.writeString(file, "name=mine");
    start();
    greeting();
    Files.delete(file);
    Files.createDirectory(file);
    catalog.refresh();

    assertThat(greeting()).startsWith("mine");
    assertThat(problems()).contains("shop.properties", "not a file");
  }
}
