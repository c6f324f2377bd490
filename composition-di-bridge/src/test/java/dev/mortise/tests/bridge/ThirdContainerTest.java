package dev.mortise.tests.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.bridge.DiBridge;
import dev.mortise.bridge.DiExports;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.bridge.Fixtures.Attic;
import dev.mortise.tests.bridge.Fixtures.Cellar;
import dev.mortise.tests.bridge.Fixtures.Entrance;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Importer;
import dev.mortise.tests.bridge.Fixtures.Loft;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.Porch;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Fixtures.StoringGreeter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ThirdContainerTest {
  private final Registry registry = new Registry();

  private DiBridge connect(Catalog catalog) {
    DiExports exports = DiExports.of(new RegistryAdapter(registry));
    DiBridge bridge = DiBridge.of(exports, List.of(catalog), CompositionContainer.builder());
    registry.onMissing(type -> bridge.value(Contract.of(type)));
    registry.onCreated(
        object ->
            DiBridge.wantsImports(object.getClass())
                ? bridge.container().satisfyOnlyImports(object)
                : object);
    return bridge;
  }

  @Test
  void theManualsAdapterWorksBothWaysAndTellsOfChanges() {
    try (DiBridge bridge = connect(TypeCatalog.of(StoringGreeter.class))) {
      assertThat(bridge.hasPart(Contract.of(Greeter.class))).isFalse();

      registry.add(Store.class, NorthStore::new);
      registry.add(Importer.class, Importer::new);

      assertThat(((StoringGreeter) registry.get(Greeter.class)).store)
          .isInstanceOf(NorthStore.class);
      assertThat(registry.get(Importer.class).greeter).isSameAs(registry.get(Greeter.class));
    }
    assertThat(registry.listeners).isEmpty();
  }

  @Test
  void aContainerThatDetectsNoCyclesStillDoesNotRecurseForEver() {
    try (DiBridge bridge = connect(TypeCatalog.of())) {
      CompositionContainer container = bridge.container();
      registry.add(Entrance.class, () -> new Porch(container.get(Cellar.class)));
      registry.add(
          Cellar.class, () -> new Cellar(new Attic(new Loft(container.get(Entrance.class)))));

      assertThatThrownBy(() -> container.get(Entrance.class))
          .hasMessageContaining(
              "registry entry Entrance -> Mortise -> registry entry Cellar -> Mortise -> registry"
                  + " entry Entrance");
    }
  }
}
