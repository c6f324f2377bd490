package dev.mortise.tests.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mortise.config.ConfigCatalog;
import dev.mortise.tests.config.Shop.Greeter;
import dev.mortise.tests.config.Shop.Hello;
import dev.mortise.tests.config.Shop.Money;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest extends ConfigTestBase {
  private static final String SECRET = "hunter2-Zq";

  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final PrintStream standardError = System.err;

  @BeforeEach
  void setTheSecretAndCaptureTheLog() {
    setProperty("shop.secret", SECRET);
    System.setErr(new PrintStream(log, true, UTF_8));
  }

  @AfterEach
  void theLogNeverHoldsIt() {
    System.setErr(standardError);
    assertThat(log.toString(UTF_8)).doesNotContainIgnoringCase(SECRET);
  }

  private static String trace(Throwable thrown) {
    StringWriter text = new StringWriter();
    thrown.printStackTrace(new PrintWriter(text));
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "int",
        "double",
        "boolean",
        "char",
        "Duration",
        "URI",
        "List[long]",
        "java.time.DayOfWeek",
        "~Money"
      })
  void aFailedConversionNamesThePlaceholderOnly(String type) {
    write("<value name='v' type='" + type + "'>${shop.secret} ${shop.none:" + SECRET + "}</value>");
    var builder =
        ConfigCatalog.builder(file())
            .converter(
                Money.class, text -> new Money(Long.parseLong(text.toUpperCase(Locale.ROOT))));
    assertThat(trace(catchThrowable(builder::build)))
        .contains("The value of \"${shop.secret} ${shop.none}\" is no")
        .doesNotContainIgnoringCase(SECRET);
  }

  @Test
  void metadataCannotHoldOne() {
    assertThat(mistakes("<part class='~Smtp'><meta key='k'>${shop.secret}</meta></part>"))
        .containsExactly("2: Metadata takes no placeholders, as reports show it.");
  }

  @Test
  void reportsDefinitionsAndNearMissesLeaveItOut() {
    var catalog =
        ConfigCatalog.of(
            write(
                """
                <value name='db.password'>${shop.secret}</value>
                <part class='~Hello'><arg import='String' name='db-password'/></part>
                <part class='~Hello' name='direct'><arg>${shop.secret}</arg></part>
                """));
    var container = container(catalog);
    assertThat(container.get(Hello.class, "direct").greet("x")).isEqualTo(SECRET + " x");
    assertThat(container.report().toString()).contains("db.password").doesNotContain(SECRET);
    assertThat(catalog.parts().stream().map(part -> part + " " + part.exports() + part.imports()))
        .hasSize(3)
        .noneMatch(text -> text.contains(SECRET));
  }

  @ParameterizedTest
  @ValueSource(strings = {"<arg>${shop.secret}</arg>", "<arg import='String' name='password'/>"})
  void aConstructorThatEchoesItIsMasked(String arg) {
    var container =
        wire(
            "<value name='password'>${shop.secret}</value><part contract='~Greeter' class='~Blabber'>"
                + arg
                + "</part>");
    assertThat(container.getAll(Greeter.class)).isEmpty();
    assertThat(trace(catchThrowable(() -> container.get(Greeter.class))))
        .contains("Cannot log in with ***", "java.io.IOException: Server said no to ***")
        .doesNotContain(SECRET);
    assertThat(container.report().toString())
        .contains("Cannot log in with ***")
        .doesNotContain(SECRET);
    assertThat(log.toString(UTF_8)).contains("Cannot log in with ***");
  }

  @Test
  void aCloseThatEchoesItIsMaskedAfterTheEntryHasGone() {
    var catalog =
        ConfigCatalog.of(write("<part class='~LastWords'><arg>${shop.secret}</arg></part>"));
    var container = container(catalog);
    container.get(Shop.LastWords.class);
    write("");
    catalog.refresh();
    soon()
        .untilAsserted(
            () -> assertThat(container.report().toString()).contains("Cannot log out with ***"));
  }

  @Test
  void anExceptionThatTellsNoSecretStaysAsItIsThoughItNamesTheProfile() {
    writeWhole(
        xml("<profile name='staging'><part class='~Blabber'><arg>staging</arg></part></profile>")
            .replace("version='1'", "version='1' profile='${shop.none:staging}'"));
    var container = container(ConfigCatalog.of(file()));
    assertThat(catchThrowable(() -> container.get(Shop.Blabber.class)).getCause())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("Cannot log in with staging");
  }

  @Test
  void aBrokenEditIsLoggedWithoutIt() {
    var catalog = ConfigCatalog.of(write(""));
    write("<value name='v' type='int'>${shop.secret}</value>");
    catalog.refresh();
    catalog.refresh();
    assertThat(log.toString(UTF_8)).containsOnlyOnce("The value of \"${shop.secret}\" is not");
  }
}
