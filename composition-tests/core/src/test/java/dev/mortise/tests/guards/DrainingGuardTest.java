package dev.mortise.tests.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.TypeToken;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Jars;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A part that has left, and is still held, is still guarded. */
class DrainingGuardTest extends GuardTest {
  private static final String SAFE =
      "@Export(Vault.class) public class Box extends Traced implements Vault { public String open() { return \"gold\"; } }";

  private static final Jars JARS =
      jars(
          Map.of(
              "strict",
              SAFE + "@Intercepts(Vault.class) public class Guard extends Denying {}",
              "required",
              SAFE
                  + "@Intercepts(value = Vault.class, required = true) public class Guard extends Denying {}",
              "bare",
              SAFE,
              "follower",
              "@Export(java.util.function.Supplier.class) public record Clerk(Live<Vault> vaults) implements java.util.function.Supplier<String> { public String get() { return vaults.proxy().open(); } }"));

  private CompositionContainer guardedByItsPlugin(Way way) {
    install("bank", JARS, way == Way.STRICT ? "strict" : "required");
    return host(way, plugins);
  }

  @ParameterizedTest
  @EnumSource
  void aGuardThatLeavesWithItsPartChecksItUntilTheHoldEnds(Way way) {
    var hold = guardedByItsPlugin(way).live(Vault.class).hold();
    Vault vault = hold.get().get(0);
    assertThat(vault.open()).isEqualTo("denied");
    plugins.disable("bank");
    assertThat(vault.open()).isEqualTo("denied");
    assertThat(Events.take()).containsExactly("new Box", "new Guard");
    hold.close();
    assertThat(Events.await(2)).containsExactlyInAnyOrder("close Guard", "close Box");
    assertThat(attempt(vault::open)).isEqualTo("thrown");
  }

  @ParameterizedTest
  @EnumSource
  void aGuardThatLeavesBeforeItHasStartedLetsNothingThrough(Way way) {
    Vault vault = guardedByItsPlugin(way).live(Vault.class).hold().get().get(0);
    plugins.disable("bank");
    assertThat(attempt(vault::open)).isIn("denied", "thrown");
  }

  @ParameterizedTest
  @EnumSource
  void theOldVersionKeepsItsGuardThoughTheNewOneHasNone(Way way) {
    var container = guardedByItsPlugin(way);
    Vault old = container.live(Vault.class).hold().get().get(0);
    old.open();
    install("bank", JARS, "bare");
    assertThat(container.get(Vault.class).open()).isEqualTo("gold");
    assertThat(old.open()).isEqualTo("denied");
  }

  @ParameterizedTest
  @EnumSource
  void aGuardThatLeavesAfterThePartLetsNothingThrough(Way way) {
    install("bank", JARS, "bare");
    Catalog guard = catalog(way.guard);
    AggregateCatalog catalogs = AggregateCatalog.of(guard);
    Vault vault = host(way, plugins, catalogs).live(Vault.class).hold().get().get(0);
    plugins.disable("bank");
    assertThat(vault.open()).isEqualTo("denied");
    catalogs.remove(guard);
    assertThat(attempt(vault::open)).isIn("denied", "thrown");
  }

  @ParameterizedTest
  @EnumSource
  void aGuardThatArrivesDuringTheDrainChecksTheHeldPart(Way way) {
    install("bank", JARS, "bare");
    AggregateCatalog catalogs = AggregateCatalog.of(catalog(Timing.class));
    Vault vault = host(way, plugins, catalogs).live(Vault.class).hold().get().get(0);
    plugins.disable("bank");
    assertThat(vault.open()).isEqualTo("gold");
    catalogs.add(catalog(way.guard));
    assertThat(vault.open()).isEqualTo("denied");
  }

  @ParameterizedTest
  @EnumSource
  void aGuardThatArrivesDuringTheDrainChecksTheHeldPartsOwnCalls(Way way) {
    install("clerk", JARS, "follower");
    AggregateCatalog catalogs = AggregateCatalog.of(catalog(Safe.class));
    Supplier<String> clerk =
        host(way, plugins, catalogs)
            .live(Contract.of(new TypeToken<Supplier<String>>() {}))
            .hold()
            .get()
            .get(0);
    plugins.disable("clerk");
    assertThat(clerk.get()).isEqualTo("gold");
    catalogs.add(catalog(way.guard));
    assertThat(attempt(clerk)).isIn("denied", "thrown");
  }
}
