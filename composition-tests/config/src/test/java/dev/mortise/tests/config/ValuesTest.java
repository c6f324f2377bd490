package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.TypeToken;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.tests.config.Shop.Money;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ValuesTest extends ConfigTestBase {
  private Object valueOf(String attributes, String content) {
    var catalog =
        ConfigCatalog.of(write("<value name='v' " + attributes + ">" + content + "</value>"));
    String contract = catalog.parts().get(0).exports().get(0).contractType().replaceAll("<.*", "");
    try {
      Class<?> type = contract.equals("int[]") ? int[].class : Class.forName(contract);
      return container(catalog).get(type, "v");
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  static Stream<Arguments> conversions() {
    return Stream.of(
        Arguments.of("String", " a  b ", "a  b"),
        Arguments.of("String", "", ""),
        Arguments.of("String", "<![CDATA[<b>]]>&amp;", "<b>&"),
        Arguments.of("boolean", "TRUE", true),
        Arguments.of("char", "é", 'é'),
        Arguments.of("byte", "-128", (byte) -128),
        Arguments.of("short", "+7", (short) 7),
        Arguments.of("Integer", "010", 10),
        Arguments.of("long", "9000000000", 9_000_000_000L),
        Arguments.of("float", "1.5", 1.5f),
        Arguments.of("double", "1e-3", 0.001),
        Arguments.of("java.time.DayOfWeek", "monday", DayOfWeek.MONDAY),
        Arguments.of(
            "java.nio.file.StandardCopyOption", "atomic-move", StandardCopyOption.ATOMIC_MOVE),
        Arguments.of("Duration", "250 ms", Duration.ofMillis(250)),
        Arguments.of("Duration", "2d", Duration.ofDays(2)),
        Arguments.of("Duration", "PT1M30S", Duration.ofSeconds(90)),
        Arguments.of("Path", "data/pages", Path.of("data", "pages")),
        Arguments.of("URI", "urn:shop:1", URI.create("urn:shop:1")),
        Arguments.of(
            "List[Duration]", "1s,\n2s,", List.of(Duration.ofSeconds(1), Duration.ofSeconds(2))),
        Arguments.of("List[String]", "", List.of()),
        Arguments.of("List[String]", "<item>a, b</item><item/>", List.of("a, b", "")),
        Arguments.of(
            "List[List[int]]",
            "<item>1,2</item><item>3</item>",
            List.of(List.of(1, 2), List.of(3))),
        Arguments.of("Set[int]", "1, 1, 2", Set.of(1, 2)),
        Arguments.of("int[]", "1, 2", new int[] {1, 2}));
  }

  @ParameterizedTest
  @MethodSource("conversions")
  void textIsConvertedToTheStatedType(String type, String text, Object expected) {
    assertThat(valueOf("type='" + type + "'", text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "boolean | yes",
        "char | ab",
        "byte | 128",
        "int | 1,000",
        "int | 1.0",
        "double | 1,5",
        "double | 1d",
        "float | 1e99",
        "Duration | 30",
        "Duration | 1.5s",
        "Duration | 999999999999999999d",
        "URI | a b",
        "Path | ''"
      })
  void textThatCouldBeMisreadIsAMistake(String type, String text) {
    assertThat(mistakes("<value name='v' type='" + type + "'>" + text + "</value>"))
        .singleElement()
        .asString()
        .startsWith("2: \"" + text + "\" is not ");
  }

  @Test
  void spacesAreKeptOnRequest() {
    assertThat(valueOf("trim='false'", " a ")).isEqualTo(" a ");
  }

  @Test
  void aConverterOfTheUserServesValuesListsAndReplacesABuiltInOne() {
    write(
        """
        <value name='prices' type='List[~Money]'>1, 2</value>
        <value name='mask' type='int'>0xff</value>
        """);
    var container =
        container(
            ConfigCatalog.builder(file())
                .converter(Money.class, text -> new Money(100 * Long.parseLong(text)))
                .converter(int.class, Integer::decode)
                .build());
    assertThat(container.get(Contract.of(new TypeToken<List<Money>>() {}).named("prices")))
        .containsExactly(new Money(100), new Money(200));
    assertThat(container.get(Integer.class, "mask")).isEqualTo(255);
  }

  @Test
  void aConverterThatFailsMakesAMistake() {
    write("<value name='a' type='~Money'>x</value>\n<value name='b' type='URI'>y</value>");
    var builder =
        ConfigCatalog.builder(file())
            .converter(Money.class, text -> new Money(Long.parseLong(text)))
            .converter(URI.class, text -> null);
    assertThatThrownBy(builder::build)
        .hasMessageContaining(
            "\"x\" is no Money: its converter threw java.lang.NumberFormatException")
        .hasMessageContaining("\"y\" is no URI: its converter returned null.");
  }

  @Test
  void theBuilderRefusesAConflictAtOnce() {
    var builder = ConfigCatalog.builder(file()).profile("a").converter(int.class, Integer::decode);
    assertThatThrownBy(() -> builder.profile("b")).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> builder.converter(Integer.class, Integer::decode))
        .isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> builder.watch(Duration.ZERO))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "${shop.host}:${shop.none:8125} | example:8125",
        "${ shop.host :other} | example",
        "${shop.none:urn:a:b} | urn:a:b",
        "${shop.none:${shop.host}} | example",
        "<![CDATA[[${shop.none:}]]]> | []",
        "$${shop.host} costs $5 | ${shop.host} costs $5",
        "${shop.tricky} | ${shop.host}"
      })
  void placeholdersAreFilledIn(String text, String expected) {
    setProperty("shop.host", "example");
    setProperty("shop.tricky", "${shop.host}");
    assertThat(valueOf("", text)).isEqualTo(expected);
  }

  @Test
  void aPlaceholderReadsTheEnvironmentUnlessASystemPropertyIsSet() {
    assertThat(valueOf("", "${MORTISE_TEST_VARIABLE}")).isEqualTo("from the environment");
    setProperty("MORTISE_TEST_VARIABLE", "from a property");
    assertThat(valueOf("", "${MORTISE_TEST_VARIABLE}")).isEqualTo("from a property");
  }

  @Test
  void aPlaceholderCanHoldAList() {
    setProperty("shop.ports", " 8101, 8102\n");
    assertThat(valueOf("type='List[int]'", "${shop.ports}")).isEqualTo(List.of(8101, 8102));
  }

  @Test
  void aStaticMemberIsReadAlongItsPathOfProperties() {
    assertThat(valueOf("static='separator@java.io.File'", "")).isEqualTo(File.separator);
    assertThat(valueOf("static='UTC.id@java.time.ZoneOffset'", "")).isEqualTo("Z");
    assertThat(valueOf("static='default.separator@java.nio.file.FileSystems'", ""))
        .isEqualTo(File.separator);
    assertThat(valueOf("type='boolean' static='NUMBERS.empty@~Statics'", "")).isEqualTo(false);
    assertThat(valueOf("type='Duration' static='ZERO@Duration'", "")).isSameAs(Duration.ZERO);
    assertThat(valueOf("type='long' static='MAX_VALUE@Integer'", "")).isEqualTo(2_147_483_647L);
    assertThat(valueOf("type='List[int]' static='NUMBERS@~Statics'", "")).isEqualTo(List.of(1, 2));
  }
}
