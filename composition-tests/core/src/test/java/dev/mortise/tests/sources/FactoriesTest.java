package dev.mortise.tests.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.CreationPolicy;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.Lazy;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.catalog.FactoryCatalog;
import dev.mortise.catalog.FactoryExportProvider;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.PartStatus;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.sources.remote.Remote;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FactoriesTest extends ContainerTest {
  interface Billing extends Remote {}

  static class Local implements Remote {}

  @Export
  record Checkout(
      Billing billing,
      Lazy<Remote.Stock> stock,
      @Import(policy = CreationPolicy.NON_SHARED) Billing own) {}

  private static Remote proxy(Class<? extends Remote> type) {
    Events.add("make " + type.getSimpleName());
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type, AutoCloseable.class},
            (self, method, arguments) -> {
              Events.add(method.getName() + " " + type.getSimpleName());
              return null;
            }));
  }

  private CompositionContainer provided(ExportProvider provider) {
    return closedLater(
        CompositionContainer.builder().catalog(catalog(Checkout.class)).provider(provider).build());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theFactoryIsCalledOnlyWhenAValueIsNeededAndPoliciesApply(boolean asCatalog) {
    var container =
        asCatalog
            ? container(
                catalog(Checkout.class),
                FactoryCatalog.forSubtypesOf(Remote.class).using(FactoriesTest::proxy))
            : provided(
                FactoryExportProvider.forSubtypesOf(Remote.class).using(FactoriesTest::proxy));
    assertThat(container.getExports(Billing.class)).hasSize(1);
    assertThat(
            container.has(Remote.class)
                || container.has(Local.class)
                || container.has(Billing.class, "named"))
        .isFalse();
    assertThat(Events.take()).isEmpty();
    Checkout checkout = container.get(Checkout.class);
    assertThat(
            checkout.billing() == container.get(Billing.class)
                && checkout.billing() != checkout.own())
        .isTrue();
    assertThat(Events.take()).containsExactly("make Billing", "make Billing");
    checkout.stock().get();
    container.close();
    assertThat(Events.take())
        .containsExactlyInAnyOrder("make Stock", "close Stock", "close Billing", "close Billing");
  }

  @Test
  void aFactoryCanBeLimitedToPackagesOrTypes() {
    String remote = Remote.class.getPackageName();
    for (var container :
        List.of(
            provided(
                FactoryExportProvider.forSubtypesOf(Remote.class)
                    .inPackages(remote)
                    .using(FactoriesTest::proxy)),
            provided(
                FactoryExportProvider.forSubtypesOf(Remote.class)
                    .onlyTypes(Remote.Stock.class)
                    .using(FactoriesTest::proxy)),
            container(
                FactoryCatalog.forSubtypesOf(Remote.class)
                    .inPackages(remote)
                    .using(FactoriesTest::proxy)),
            container(
                FactoryCatalog.forSubtypesOf(Remote.class)
                    .onlyTypes(Remote.Stock.class)
                    .using(FactoriesTest::proxy)))) {
      assertThat(container.has(Remote.Stock.class)).isTrue();
      assertThat(container.has(Billing.class)).isFalse();
    }
    assertThatThrownBy(() -> FactoryCatalog.forSubtypesOf(Remote.class).onlyTypes(Local.class))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aFactoryCatalogListsTheInterfacesOfTheBasesOwnFolder() {
    assertThat(
            container(FactoryCatalog.forSubtypesOf(Remote.class).using(FactoriesTest::proxy))
                .report()
                .parts())
        .extracting(PartStatus::name)
        .contains(Billing.class.getName(), Remote.Stock.class.getName())
        .doesNotContain(Local.class.getName(), Remote.class.getName());
  }

  @Test
  void aFactoryThatFailsIsReportedWithTheContractAndTheImporter() {
    Map<String, Function<Class<? extends Remote>, Remote>> factories =
        Map.of(
            "threw java.lang.IllegalStateException: offline",
            type -> {
              throw new IllegalStateException("offline");
            },
            "gave null.",
            type -> null,
            "gave a " + Local.class.getName() + ", which is no Billing.",
            type -> new Local());
    factories.forEach(
        (ending, factory) ->
            assertThatThrownBy(
                    () ->
                        provided(FactoryExportProvider.forSubtypesOf(Remote.class).using(factory))
                            .get(Checkout.class))
                .hasMessage(
"""
Cannot provide %s (test-classes)
  [activation-failed] parameter billing of Checkout(...) needs Billing, which could not be built.
  Caused by %s (the factory for Remote)
    [activation-failed] Its factory %s""",
                    Checkout.class.getName(), Billing.class.getName(), ending));
  }
}
