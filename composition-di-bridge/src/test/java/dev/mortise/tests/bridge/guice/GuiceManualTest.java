package dev.mortise.tests.bridge.guice;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.AbstractModule;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import dev.mortise.bridge.guice.GuiceExports;
import dev.mortise.bridge.guice.MortiseModule;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Fixtures.StoringGreeter;
import org.junit.jupiter.api.Test;

/** The manual's examples for Guice. */
class GuiceManualTest {
  static class AppModule extends AbstractModule {
    @Override
    protected void configure() {
      bind(Store.class).to(NorthStore.class);
      bind(String.class).toInstance("secret");
    }
  }

  private final Catalog catalog = TypeCatalog.of(StoringGreeter.class);

  @Test
  void bothWays() {
    Injector injector =
        Guice.createInjector(
            MortiseModule.of(catalog).expose(Greeter.class).around(new AppModule()));
    try (var container = injector.getInstance(CompositionContainer.class)) {
      assertThat(injector.getInstance(Host.class).greeter).isSameAs(container.get(Greeter.class));
    }
  }

  @Test
  void oneWay() {
    Injector injector = Guice.createInjector(new AppModule());
    CompositionContainer container =
        CompositionContainer.builder().catalog(catalog).provider(GuiceExports.of(injector)).build();
    try (container) {
      assertThat(container.get(Greeter.class)).isInstanceOf(StoringGreeter.class);
    }
  }

  @Test
  void limited() {
    Module bridge = MortiseModule.of(catalog).visible(all -> all.limitTo(Store.class));
    try (var container =
        Guice.createInjector(new AppModule(), bridge).getInstance(CompositionContainer.class)) {
      assertThat(container.has(Greeter.class)).isTrue();
      assertThat(container.has(String.class)).isFalse();
    }
  }
}
