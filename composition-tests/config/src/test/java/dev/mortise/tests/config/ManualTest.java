package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Live;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.container.CompositionContainer;
import java.nio.file.Path;
import java.util.Currency;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs the Java examples of the manual's page on configuration. */
class ManualTest extends ConfigTestBase {
  @Test
  void aWatchedFileSuppliesALiveValue() {
    Path file = write("<value name='shop.title'>My shop</value>");
    try (var config = ConfigCatalog.watching(file);
        var container = CompositionContainer.of(config)) {
      Live<String> title = container.live(String.class, "shop.title");
      write("<value name='shop.title'>Our shop</value>");
      soon().until(() -> title.all().equals(List.of("Our shop")));
    }
  }

  @Test
  void theBuilderTakesAProfileAndAConverter() {
    Path file =
        write(
            "<profile name='test'><value name='c' type='java.util.Currency'>EUR</value></profile>");
    ConfigCatalog config =
        ConfigCatalog.builder(file)
            .profile("test")
            .converter(Currency.class, Currency::getInstance)
            .watch()
            .build();
    assertThat(container(closing(config)).get(Currency.class, "c").getCurrencyCode())
        .isEqualTo("EUR");
  }
}
