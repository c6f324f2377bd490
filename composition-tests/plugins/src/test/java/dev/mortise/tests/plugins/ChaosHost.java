package dev.mortise.tests.plugins;

import com.acme.chaos.Stage;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.catalog.RegistrationCatalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;

/** The containers of one run of {@link ChaosTest}, which share a watched folder. */
final class ChaosHost {
  private static final int RESIDENTS = 2;

  final DirectoryCatalog catalog;

  private final boolean strict;
  private final Catalog hostParts;
  private final Catalog stage;

  /** The containers that stay open until someone picks them for closing. */
  private final List<CompositionContainer> residents = new CopyOnWriteArrayList<>();

  ChaosHost(DirectoryCatalog catalog, boolean strict, Stage stage) {
    this.catalog = catalog;
    this.strict = strict;
    this.stage =
        RegistrationCatalog.builder().add(Registration.of(Stage.class).toInstance(stage)).build();
    hostParts =
        TypeCatalog.of(strict ? ChaosParts.StrictGuard.class : ChaosParts.RequiredGuard.class);
  }

  CompositionContainer open() {
    return builder().catalog(stage).catalog(hostParts).catalog(catalog).build();
  }

  CompositionContainer openChildOf(CompositionContainer parent) {
    return builder().parent(parent).catalog(TypeCatalog.of(ChaosParts.Branch.class)).build();
  }

  private CompositionContainer.Builder builder() {
    CompositionContainer.Builder builder =
        CompositionContainer.builder()
            .startLimit(Duration.ofMillis(150))
            .drainLimit(Duration.ofMillis(50));
    return strict ? builder.strict() : builder;
  }

  void replaceClosedResidents() {
    while (residents.size() < RESIDENTS) {
      residents.add(open());
    }
  }

  CompositionContainer resident(Random random) {
    List<CompositionContainer> all = List.copyOf(residents);
    if (all.isEmpty()) {
      throw new IllegalStateException("All containers are closed");
    }
    return all.get(random.nextInt(all.size()));
  }

  void closeResident(Random random) {
    CompositionContainer container = resident(random);
    residents.remove(container);
    container.close();
  }

  void close() {
    residents.forEach(CompositionContainer::close);
    catalog.close();
  }
}
