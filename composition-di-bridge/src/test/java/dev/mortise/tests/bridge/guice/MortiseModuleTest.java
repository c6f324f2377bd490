package dev.mortise.tests.bridge.guice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.AbstractModule;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.PrivateModule;
import com.google.inject.Provides;
import com.google.inject.Stage;
import com.google.inject.multibindings.MapBinder;
import com.google.inject.multibindings.Multibinder;
import com.google.inject.multibindings.OptionalBinder;
import com.google.inject.multibindings.ProvidesIntoSet;
import com.google.inject.name.Names;
import com.google.inject.util.Modules;
import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.bridge.guice.GuiceExports;
import dev.mortise.bridge.guice.MortiseModule;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.bridge.Fixtures.BeanGreeter;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Handler;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.Importer;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.OtherBeanGreeter;
import dev.mortise.tests.bridge.Fixtures.PartGreeter;
import dev.mortise.tests.bridge.Fixtures.PartTextHandler;
import dev.mortise.tests.bridge.Fixtures.SouthStore;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Fixtures.StoringGreeter;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MortiseModuleTest {
  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Backup {}

  private static final Key<Set<Greeter>> GREETERS = new Key<>() {};

  private final MortiseModule bridge =
      MortiseModule.of(TypeCatalog.of(PartGreeter.class)).expose(Greeter.class);

  private static CompositionContainer exportsOf(Module module) {
    return CompositionContainer.builder()
        .provider(GuiceExports.of(Guice.createInjector(module)))
        .build();
  }

  private static List<String> greetings(Collection<Greeter> greeters) {
    return greeters.stream().map(Greeter::greet).toList();
  }

  @Test
  void springIsNotOnThisClassPath() {
    assertThatThrownBy(() -> Class.forName("org.springframework.core.SpringVersion"))
        .isInstanceOf(ClassNotFoundException.class);
  }

  @Test
  void propertiesConstantsMarkersAndMapEntriesAreExports() {
    Module module =
        binder -> {
          Names.bindProperties(binder, Map.of("title", "Wiki"));
          binder.bindConstant().annotatedWith(Names.named("port")).to(8080);
          binder.bind(Store.class).annotatedWith(Backup.class).to(NorthStore.class);
          MapBinder.newMapBinder(binder, String.class, Store.class)
              .addBinding("south")
              .to(SouthStore.class);
        };

    try (var container = exportsOf(module)) {
      assertThat(container.get(String.class, "title")).isEqualTo("Wiki");
      assertThat(container.get(int.class, "port")).isEqualTo(8080);
      assertThat(container.get(Contract.of(Store.class).qualifiedBy(Backup.class)))
          .isInstanceOf(NorthStore.class);
      assertThat(container.get(Store.class, "south")).isInstanceOf(SouthStore.class);
      assertThat(container.has(Store.class)).isFalse();
    }
  }

  @Test
  void neitherTheInjectorNorWhatItWouldBuildByGuessIsAnExport() {
    try (var container = exportsOf(binder -> binder.bind(Store.class).to(NorthStore.class))) {
      assertThat(container.has(Injector.class)).isFalse();
      assertThat(container.has(NorthStore.class)).isFalse();
    }
  }

  @Test
  void aBindingThatProvidesNullFailsByName() {
    try (var container = exportsOf(binder -> binder.bind(Store.class).toProvider(() -> null))) {
      assertThatThrownBy(() -> container.get(Store.class))
          .hasMessageContainingAll("Guice binding at", "MortiseModuleTest", "is null");
    }
  }

  @Test
  void aPlainBindingWinsOverElementsAndIsListedOnceIfItIsOneOfThem() {
    Module module =
        new AbstractModule() {
          @Override
          protected void configure() {
            Multibinder.newSetBinder(binder(), Greeter.class).addBinding().to(BeanGreeter.class);
            bind(Greeter.class).to(BeanGreeter.class);
          }

          @ProvidesIntoSet
          Greeter other() {
            return new OtherBeanGreeter();
          }
        };
    Injector injector = Guice.createInjector(bridge, module);

    try (var container = injector.getInstance(CompositionContainer.class)) {
      assertThat(container.get(Greeter.class)).isInstanceOf(BeanGreeter.class);
      assertThat(greetings(container.getAll(Greeter.class)))
          .isEqualTo(greetings(injector.getInstance(GREETERS)))
          .containsExactly("bean", "other bean", "part");
    }
  }

  @Test
  void everyKindOfBindingWinsOverAPart() {
    List<Module> modules =
        List.of(
            binder ->
                OptionalBinder.newOptionalBinder(binder, Greeter.class)
                    .setDefault()
                    .to(BeanGreeter.class),
            new AbstractModule() {
              @Provides
              Greeter greeter() {
                return new BeanGreeter();
              }
            },
            new PrivateModule() {
              @Override
              protected void configure() {
                bind(Greeter.class).to(BeanGreeter.class);
                expose(Greeter.class);
              }
            });

    for (Module module : modules) {
      Injector injector = Guice.createInjector(bridge, module);
      try (var container = injector.getInstance(CompositionContainer.class)) {
        assertThat(injector.getInstance(Greeter.class)).isInstanceOf(BeanGreeter.class);
        assertThat(greetings(container.getAll(Greeter.class))).containsExactly("bean", "part");
      }
    }
  }

  @Test
  void itWorksOverriddenAndInAStrictProductionInjector() {
    Importer given = new Importer();
    Module strict =
        binder -> {
          binder.requireExplicitBindings();
          binder.disableCircularProxies();
          binder.bind(Importer.class).toInstance(given);
          binder.bind(Host.class).asEagerSingleton();
        };
    Module store = binder -> binder.bind(Store.class).to(NorthStore.class);
    Injector injector =
        Guice.createInjector(Stage.PRODUCTION, Modules.override(strict, bridge).with(store));

    try (var container = injector.getInstance(CompositionContainer.class)) {
      assertThat(given.greeter)
          .isSameAs(container.get(Greeter.class))
          .isSameAs(injector.getInstance(Host.class).greeter);
    }
  }

  @Test
  void siblingChildrenEachHaveABridgeAndSeeTheirParentsBindings() {
    Injector parent = Guice.createInjector(binder -> binder.bind(Store.class).to(NorthStore.class));
    Module storing = MortiseModule.of(TypeCatalog.of(StoringGreeter.class)).expose(Greeter.class);
    Injector first = parent.createChildInjector(storing);
    Injector second = parent.createChildInjector(bridge);

    try (var one = first.getInstance(CompositionContainer.class);
        var other = second.getInstance(CompositionContainer.class)) {
      assertThat(one).isNotSameAs(other);
      assertThat(((StoringGreeter) first.getInstance(Greeter.class)).store)
          .isInstanceOf(NorthStore.class);
      assertThat(second.getInstance(Greeter.class)).isExactlyInstanceOf(PartGreeter.class);
    }
  }

  @Test
  void aChildGivesWayToItsParentsBinding() {
    Injector parent =
        Guice.createInjector(binder -> binder.bind(Greeter.class).to(BeanGreeter.class));
    Injector child = parent.createChildInjector(bridge.childOf(parent));

    try (var container = child.getInstance(CompositionContainer.class)) {
      assertThat(container.get(Greeter.class)).isInstanceOf(BeanGreeter.class);
      assertThat(greetings(child.getInstance(GREETERS))).containsExactly("bean", "part");
    }
  }

  @Export(Handler.class)
  @Backup
  static class TableHandler implements Handler<Map<String, List<Integer>>> {}

  @Test
  void exposingAClassCoversTheTypeArgumentsAndMarkersThatAreExported() {
    Injector injector =
        Guice.createInjector(
            MortiseModule.of(TypeCatalog.of(PartTextHandler.class, TableHandler.class))
                .expose(Handler.class));

    try (var container = injector.getInstance(CompositionContainer.class)) {
      assertThat(injector.getInstance(new Key<Handler<String>>() {}))
          .isSameAs(container.get(Handler.class));
      assertThat(
              injector.getInstance(new Key<Handler<Map<String, List<Integer>>>>(Backup.class) {}))
          .isInstanceOf(TableHandler.class);
    }
  }

  @Test
  void aStrictContainerStopsTheInjectorWithTheReason() {
    Module strict =
        MortiseModule.of(TypeCatalog.of(StoringGreeter.class))
            .container(CompositionContainer.Builder::strict);

    assertThatThrownBy(() -> Guice.createInjector(strict))
        .isInstanceOf(CreationException.class)
        .hasMessageContainingAll("StoringGreeter", "field store");
  }
}
