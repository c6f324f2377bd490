package dev.mortise.tests.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Interceptor;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.TypeToken;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Calls;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.Jars;
import dev.mortise.tests.fixtures.Traced;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Once the change that brings a guard has returned, no part calls the bare object. */
class ArrivingGuardTest extends GuardTest {
  @Export
  static class Fixed extends Traced {
    @Import Vault vault;
  }

  @Export
  static class Deferred extends Traced {
    @Import Lazy<Vault> vault;
  }

  @Export
  static class Following extends Traced {
    @Import(recompose = true)
    volatile Vault vault;

    @ImportMany(recompose = true)
    volatile List<Vault> vaults;

    @Import Live<Vault> live;
  }

  @Export(Greeter.class)
  static class Slow extends Hooked implements Greeter {
    @Override
    public String greet() {
      return "Slow";
    }
  }

  private static final Contract<Supplier<String>> CLERK =
      Contract.of(new TypeToken<Supplier<String>>() {});

  private static final Jars JARS =
      jars(
          Map.of(
              "clerk",
                  """
          @Export(java.util.function.Supplier.class)
          public class Clerk extends Hooked implements java.util.function.Supplier<String> {
            @Import Vault vault;
            public String get() { return vault.open(); }
          }
          """,
              "guard",
                  "@Intercepts(value = Vault.class, required = true) public class Guard extends Denying {}"));

  private final AggregateCatalog catalogs = AggregateCatalog.of();

  private CompositionContainer bank(Way way) {
    return host(
        way, catalog(Safe.class, Fixed.class, Deferred.class, Following.class), catalogs, plugins);
  }

  @ParameterizedTest
  @EnumSource
  void aPluginThatImportedTheBareObjectIsRestarted(Way way) {
    install("clerk", JARS, "clerk");
    Supplier<String> clerk = bank(way).live(CLERK).proxy();
    assertThat(clerk.get()).isEqualTo("gold");
    catalogs.add(catalog(way.guard));
    assertThat(Events.await(3)).containsExactly("new Clerk", "new Clerk", "close Clerk");
    assertThat(clerk.get()).isEqualTo("denied");
  }

  @ParameterizedTest
  @EnumSource
  void importsThatFollowChangesAreGivenTheGuardedObject(Way way) {
    var container = bank(way);
    Following user = container.get(Following.class);
    Vault proxy = user.live.proxy();
    assertThat(List.of(user.vault, user.vaults.get(0), proxy))
        .extracting(Vault::open)
        .containsOnly("gold");
    catalogs.add(catalog(way.guard));
    assertThat(List.of(user.vault, user.vaults.get(0), proxy, user.live.all().get(0)))
        .extracting(Vault::open)
        .containsOnly("denied");
    assertThat(container.get(Following.class)).isSameAs(user);
    assertThat(problems(container)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aFixedImportOfTheHostRefusesTheGuard(Way way) {
    bank(way).get(Fixed.class);
    assertThat(refusalOf(() -> catalogs.add(catalog(way.guard))))
        .containsExactly(ProblemCode.PINNED_IMPORT);
  }

  @ParameterizedTest
  @EnumSource
  void aFixedImportInAChildRefusesTheParentsGuard(Way way) {
    child(host(way, catalog(Safe.class), catalogs), catalog(Fixed.class)).get(Fixed.class);
    assertThat(refusalOf(() -> catalogs.add(catalog(way.guard))))
        .containsExactly(ProblemCode.PINNED_IMPORT);
  }

  @ParameterizedTest
  @EnumSource
  void aLazyImportThatHoldsTheBareObjectRefusesTheGuard(Way way) {
    bank(way).get(Deferred.class).vault.get();
    assertThat(refusalOf(() -> catalogs.add(catalog(way.guard))))
        .containsExactly(ProblemCode.PINNED_IMPORT);
  }

  @ParameterizedTest
  @EnumSource
  void aLazyImportThatIsFirstUsedAfterwardsGivesTheGuardedObject(Way way) {
    Deferred user = bank(way).get(Deferred.class);
    catalogs.add(catalog(way.guard));
    assertThat(user.vault.get().open()).isEqualTo("denied");
  }

  @ParameterizedTest
  @EnumSource
  void aPartThatImportsTheBareObjectWhileTheChangeIsPreparedRefusesIt(Way way) throws Exception {
    var container = bank(way);
    container.compose(new CompositionBatch().addPart(new Menu()));
    Hang hang = hangAt("new Slow");
    var change =
        Background.start(() -> refusalOf(() -> catalogs.add(catalog(Slow.class, way.guard))));
    hang.awaitArrival();
    assertThat(container.get(Fixed.class).vault.open()).isEqualTo("gold");
    hang.end();
    assertThat(change.result()).containsExactly(ProblemCode.PINNED_IMPORT);
  }

  @Test
  void anInterceptorThatIsNoGuardArrivesAndTheBareImportIsReported() {
    var container = bank(Way.REQUIRED);
    container.get(Fixed.class);
    catalogs.add(catalog(Plain.class));
    assertThat(problems(container)).containsExactly("not-intercepted Safe");
  }

  @Test
  void aGuardThatWasThereFromTheStartCanBeDisabledAndEnabled() {
    install("guard", JARS, "guard");
    Vault vault = bank(Way.REQUIRED).get(Fixed.class).vault;
    assertThat(vault.open()).isEqualTo("denied");
    plugins.disable("guard");
    assertThat(vault.open()).isEqualTo("gold");
    plugins.enable("guard");
    assertThat(plugin("guard").state()).isEqualTo(PluginState.ACTIVE);
    assertThat(vault.open()).isEqualTo("denied");
  }

  @Test
  void aQueryThatRacesWithTheChangeDoesNotLeaveTheBareObjectBehind() throws Exception {
    Catalog parts = catalog(Safe.class);
    Interceptor denying = call -> "denied";
    Catalog guard =
        registered(
            Registration.of(Interceptor.class)
                .toInstance(denying)
                .intercepts(Calls.on(Vault.class), 0));
    AtomicReference<CompositionContainer> asked = new AtomicReference<>(container(parts));
    AtomicBoolean done = new AtomicBoolean();
    var reader =
        Background.run(
            () -> {
              while (!done.get()) {
                try {
                  asked.get().get(Vault.class);
                } catch (IllegalStateException closed) {
                  // The next round has begun.
                }
              }
            });
    try {
      for (int round = 0; round < 1000; round++) {
        AggregateCatalog changing = AggregateCatalog.of(parts);
        try (var container = CompositionContainer.builder().catalog(changing).strict().build()) {
          container.get(Vault.class);
          asked.set(container);
          changing.add(guard);
          assertThat(container.get(Vault.class).open()).isEqualTo("denied");
        }
      }
    } finally {
      done.set(true);
    }
    reader.result();
  }
}
