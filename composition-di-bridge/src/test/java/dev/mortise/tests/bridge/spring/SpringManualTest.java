package dev.mortise.tests.bridge.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.bridge.spring.MortiseSpring;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Fixtures.StoringGreeter;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The manual's example for Spring. */
class SpringManualTest {
  @Configuration
  static class AppConfig {
    @Bean
    Store store() {
      return new NorthStore();
    }

    @Bean
    Host host(Greeter greeter) {
      return new Host(greeter);
    }
  }

  @Test
  void bothWays() {
    Catalog catalog = TypeCatalog.of(StoringGreeter.class);
    var context = new AnnotationConfigApplicationContext();
    context.register(AppConfig.class);
    MortiseSpring.install(context, catalog);
    context.refresh();
    try (context) {
      assertThat(((StoringGreeter) context.getBean(Host.class).greeter).store)
          .isSameAs(context.getBean(Store.class));
    }
  }
}
