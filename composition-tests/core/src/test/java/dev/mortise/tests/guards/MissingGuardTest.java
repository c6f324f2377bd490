package dev.mortise.tests.guards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.CompositionException;
import dev.mortise.Export;
import dev.mortise.ImportMany;
import dev.mortise.Intercepts;
import dev.mortise.NonShared;
import dev.mortise.Shared;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.Jars;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A call that a guard selects throws while that guard cannot take it. */
class MissingGuardTest extends GuardTest {
  @Export
  static class Policy {}

  @Intercepts(value = Vault.class, required = true)
  static class NeedsPolicy extends Denying {
    NeedsPolicy(Policy policy) {}
  }

  @Intercepts(Vault.class)
  static class WantsPolicy extends Denying {
    WantsPolicy(Policy policy) {}
  }

  @Intercepts(value = Vault.class, required = true)
  static class TwoConstructors extends Denying {
    TwoConstructors(String one) {}

    TwoConstructors(Integer other) {}
  }

  @Intercepts(value = Vault.class, required = true)
  static class NoInterceptor {}

  @Intercepts(value = Vault.class, required = true)
  static class FaultyImport extends Denying {
    @ImportMany String notACollection;
  }

  @Intercepts(value = Vault.class, required = true)
  @Shared
  @NonShared
  static class TwoLifetimes extends Denying {}

  @Intercepts(value = Vault.class, method = "other")
  @Intercepts(value = Vault.class, method = "open", required = true)
  static class TwoRules extends Denying {
    TwoRules(Policy policy) {}
  }

  @Export
  record Teller(Vault vault) implements AutoCloseable {
    @Override
    public void close() {
      Events.add("answer " + attempt(vault::open));
    }
  }

  private static final String GUARD =
      "@Intercepts(value = Vault.class, required = true) public class Guard ";

  private static final Jars JARS =
      jars(
          Map.of(
              "library", "public class Rules {}",
              "unmet", GUARD + "extends Denying { Guard(Runnable absent) {} }",
              "absentimport", GUARD + "extends Denying { Guard(library.Rules rules) {} }",
              "absentmethod",
                  GUARD + "extends Denying { static Object rules = new library.Rules(); }",
              "absentbase",
                  GUARD
                      + "extends library.Rules implements Interceptor { public Object intercept(Invocation call) { return \"denied\"; } }"));

  @TempDir Path cache;

  @ParameterizedTest
  @ValueSource(
      classes = {
        NeedsPolicy.class,
        TwoConstructors.class,
        NoInterceptor.class,
        FaultyImport.class,
        TwoLifetimes.class,
        TwoRules.class
      })
  void aRequiredGuardThatIsRejectedStopsItsCalls(Class<?> guard) {
    var container = container(Safe.class, guard);
    assertThatThrownBy(() -> container.get(Vault.class).open())
        .isInstanceOf(CompositionException.class)
        .hasMessageContaining(guard.getSimpleName());
  }

  @Test
  void anInterceptorThatIsNoGuardIsLeftOutWhenItIsRejected() {
    assertThat(container(Safe.class, WantsPolicy.class).get(Vault.class).open()).isEqualTo("gold");
  }

  @Test
  void aStrictContainerRefusesToHaveItsInterceptorRejected() {
    Catalog policy = catalog(Policy.class);
    AggregateCatalog catalogs = AggregateCatalog.of(policy);
    var container = host(Way.STRICT, catalog(Safe.class, WantsPolicy.class), catalogs);
    assertThat(refusalOf(() -> catalogs.remove(policy))).contains(ProblemCode.MISSING_EXPORT);
    assertThat(container.get(Vault.class).open()).isEqualTo("denied");
  }

  @Test
  void callsThrowFromTheChangeThatRejectsTheGuardToTheOneThatMendsIt() {
    Catalog policy = catalog(Policy.class);
    AggregateCatalog catalogs = AggregateCatalog.of(policy);
    Vault vault = container(catalog(Safe.class, NeedsPolicy.class), catalogs).get(Vault.class);
    catalogs.remove(policy);
    assertThat(attempt(vault::open)).isEqualTo("thrown");
    catalogs.add(policy);
    assertThat(vault.open()).isEqualTo("denied");
  }

  @Test
  void aParentsRejectedGuardStopsTheCallsOfAChildsPart() {
    var child = child(container(NeedsPolicy.class), catalog(Safe.class));
    assertThat(attempt(() -> child.get(Vault.class).open())).isEqualTo("thrown");
  }

  @ParameterizedTest
  @ValueSource(strings = {"unmet", "absentimport", "absentmethod", "absentbase"})
  void aPluginsGuardIsRequiredWhetherItIsScannedOrReadFromAnIndex(String fault) {
    JARS.of(fault).writeTo(folder.resolve("guard.jar"));
    for (String reader : List.of("scan", "index")) {
      var read = closedLater(DirectoryCatalog.builder(folder).cacheFolder(cache).build());
      var container = container(catalog(Safe.class), read);
      assertThat(attempt(() -> container.get(Vault.class).open()))
          .as("%s: %s", reader, container.report())
          .isEqualTo("thrown");
      assertThat(cache).isDirectoryContaining("glob:**.idx");
    }
  }

  @ParameterizedTest
  @EnumSource
  void callsThrowForAsLongAsTheGuardFailsToStart(Way way) {
    Vault vault = host(way, catalog(Safe.class, way.guard)).get(Vault.class);
    failAt("new " + way.guard.getSimpleName());
    assertThatThrownBy(vault::open)
        .isInstanceOf(CompositionException.class)
        .hasMessageContaining("[activation-failed]");
    assertThat(attempt(vault::open)).isEqualTo("thrown");
    Hooks.on("new " + way.guard.getSimpleName(), () -> {});
    assertThat(vault.open()).isEqualTo("denied");
  }

  @ParameterizedTest
  @EnumSource
  void aCallThatIsInterruptedWhileItsGuardStartsThrows(Way way) throws Exception {
    Vault vault = host(way, catalog(Safe.class, way.guard)).get(Vault.class);
    Hang hang = hangAt("new " + way.guard.getSimpleName());
    var first = Background.start(vault::open);
    hang.awaitArrival();
    var second = Background.start(() -> attempt(vault::open)).blocked();
    second.interrupt();
    assertThat(second.result()).isEqualTo("thrown");
    hang.end();
    assertThat(first.result()).isEqualTo("denied");
  }

  @ParameterizedTest
  @EnumSource
  void aCallFromACloseIsNotLetPastAGuardThatHasNotStarted(Way way) {
    var container = host(way, catalog(Safe.class, Teller.class, way.guard));
    container.get(Teller.class);
    container.close();
    assertThat(Events.take()).containsAnyOf("answer thrown", "answer denied");
  }

  @ParameterizedTest
  @EnumSource
  void aGuardThatStartedLastIsClosedAfterThePartsWhoseCallsItChecks(Way way) {
    var container = host(way, catalog(Safe.class, Teller.class, way.guard));
    container.get(Teller.class).vault().open();
    container.close();
    assertThat(Events.take()).endsWith("answer denied", "close " + way.guard.getSimpleName());
  }

  @ParameterizedTest
  @EnumSource
  void aCallAfterTheShutdownThrows(Way way) {
    var container = host(way, catalog(Safe.class, way.guard));
    Vault vault = container.get(Vault.class);
    container.close();
    assertThat(attempt(vault::open)).isEqualTo("thrown");
  }
}
