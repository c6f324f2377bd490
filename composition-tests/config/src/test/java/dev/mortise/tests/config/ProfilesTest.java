package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.catalog.TypeCatalog;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.tests.config.Shop.Annotated;
import dev.mortise.tests.config.Shop.Greeter;
import dev.mortise.tests.config.Shop.Mailer;
import dev.mortise.tests.config.Shop.Smtp;
import dev.mortise.tests.config.Shop.StubMailer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProfilesTest extends ConfigTestBase {
  private static final String SHOP_WITH_STUBS =
      """
      <alias name='Chosen' type='~Smtp'/>
      <part contract='~Mailer' class='Chosen'/>
      <value name='title'>Shop</value>
      <profile name='test'>
        <alias name='Chosen' type='~StubMailer'/>
        <value name='title'>Test shop</value>
        <value name='extra'>more</value>
      </profile>
      <profile name='elsewhere'><part class='com.absent.Thing'><arg>${NOT_SET_HERE}</arg></part></profile>
      """;

  @Test
  void oneWordSwitchesToStubs() {
    var live = wire(SHOP_WITH_STUBS);
    var test = container(ConfigCatalog.of(file(), "test"));
    assertThat(live.get(Mailer.class)).isInstanceOf(Smtp.class);
    assertThat(live.has(String.class, "extra")).isFalse();
    assertThat(test.get(Mailer.class)).isInstanceOf(StubMailer.class);
    assertThat(test.getAll(String.class, "title")).containsExactly("Test shop");
    assertThat(test.get(String.class, "extra")).isEqualTo("more");
  }

  @Test
  void theFileChoosesAProfileUnlessTheHostDoes() {
    writeWhole(
        """
        <mortise version='1' profile='${shop.profile:north}'>
          <profile name='north'><value name='v'>N</value></profile>
          <profile name='south'><value name='v'>S</value></profile>
        </mortise>
        """);
    assertThat(container(ConfigCatalog.of(file())).get(String.class, "v")).isEqualTo("N");
    setProperty("shop.profile", "south");
    assertThat(container(ConfigCatalog.of(file())).get(String.class, "v")).isEqualTo("S");
    assertThat(container(ConfigCatalog.of(file(), "north")).get(String.class, "v")).isEqualTo("N");
  }

  @Test
  void anUnknownProfileIsAMistake() {
    write(SHOP_WITH_STUBS);
    assertThatThrownBy(() -> ConfigCatalog.of(file(), "tset"))
        .hasMessageContaining("\"tset\" is no profile of this file. Did you mean \"test\"?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "class='~Annotated'",
        "contract='~Greeter'",
        "class='~Annotated' contract='~Greeter'"
      })
  void aPartOfAnotherCatalogCanBeReplacedByTheFilesOwn(String selection) {
    write(
        "<disable "
            + selection
            + "/><part contract='~Greeter' class='~Annotated'><set property='word'>Own</set></part>");
    var container = container(TypeCatalog.of(Annotated.class), ConfigCatalog.of(file()));
    assertThat(container.getAll(Greeter.class))
        .extracting(g -> g.greet("x"))
        .containsExactly("Own x");
    assertThat(container.report().problems()).isEmpty();
  }

  @Test
  void aProfileDisablesTheFilesGeneralEntriesOfThatNameOnly() {
    write(
        """
        <part contract='~Mailer' class='~Smtp' name='a'/>
        <part contract='~Mailer' class='~Smtp'/>
        <profile name='test'>
          <disable contract='~Mailer' name='a'/>
          <part contract='~Mailer' class='~StubMailer' name='a'/>
        </profile>
        """);
    var container = container(ConfigCatalog.of(file(), "test"));
    assertThat(container.get(Mailer.class, "a")).isInstanceOf(StubMailer.class);
    assertThat(container.get(Mailer.class)).isInstanceOf(Smtp.class);
  }

  @Test
  void aDisableThatSelectsNothingIsReportedWithTheNearestName() {
    var container =
        container(
            TypeCatalog.of(Annotated.class),
            ConfigCatalog.of(write("<disable class='~Anotated'/>")));
    assertThat(container.has(Greeter.class)).isTrue();
    assertThat(lines(container.report().problems()))
        .containsExactly(
            "2: <disable> selects no part with {class=~Anotated}. Did you mean \"~Annotated\"?");
  }
}
