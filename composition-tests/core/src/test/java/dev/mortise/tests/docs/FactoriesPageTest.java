package dev.mortise.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.catalog.FactoryExportProvider;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.tests.fixtures.ContainerTest;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/**
 * The examples of docs/factories.md: a factory, and a catalog and a provider as a user writes them.
 */
class FactoriesPageTest extends ContainerTest {
  interface RemoteService {}

  interface Prices extends RemoteService {
    String quote();
  }

  @Export
  record Shop(Prices prices) {}

  private static <T> T connect(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> method.getName()));
  }

  @Test
  void aFactoryServesEverySubtype() {
    Catalog catalog = catalog(Shop.class);
    ExportProvider remote =
        FactoryExportProvider.forSubtypesOf(RemoteService.class).using(type -> connect(type));
    try (var container = CompositionContainer.builder().catalog(catalog).provider(remote).build()) {
      assertThat(container.get(Shop.class).prices().quote()).isEqualTo("quote");
    }
  }

  static final class Switchable implements Catalog {
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private volatile List<PartDefinition> parts = List.of();

    synchronized void switchTo(Catalog next) {
      List<PartDefinition> before = parts;
      try {
        publish(next.parts());
      } catch (ChangeRefusedException refused) {
        publish(before);
        throw refused;
      }
    }

    private void publish(List<PartDefinition> next) {
      parts = next;
      listeners.forEach(Runnable::run);
    }

    @Override
    public List<PartDefinition> parts() {
      return parts;
    }

    @Override
    public AutoCloseable onChange(Runnable listener) {
      listeners.add(listener);
      return () -> listeners.remove(listener);
    }
  }

  private static Catalog prices(String quote) {
    return registered(Registration.of(Prices.class).toInstance(() -> quote));
  }

  @Test
  void aUsersCatalogNotifiesAndUndoesARefusedChange() {
    Switchable catalog = new Switchable();
    var container = container(catalog.filter(part -> true), catalog(Shop.class));
    Prices current = container.live(Prices.class).proxy();
    catalog.switchTo(prices("one"));
    assertThat(current.quote()).isEqualTo("one");
    catalog.switchTo(prices("two"));
    container.get(Shop.class);
    assertThatThrownBy(() -> catalog.switchTo(prices("three")))
        .isInstanceOf(ChangeRefusedException.class);
    assertThat(current.quote()).isEqualTo("two");
    container.close();
    assertThat(catalog.listeners).isEmpty();
  }

  static final class Settings implements ExportProvider {
    private final Map<String, String> values = new ConcurrentHashMap<>();
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();

    void set(String name, String value) {
      values.put(name, value);
      listeners.forEach(Runnable::run);
    }

    @Override
    public List<PartDefinition> partsFor(Contract<?> contract) {
      String value = contract.type() == String.class ? values.get(contract.name()) : null;
      if (value == null) {
        return List.of();
      }
      return List.of(
          Registration.of(String.class)
              .named(contract.name())
              .toInstance(value)
              .identity(List.of(contract.name(), value))
              .build());
    }

    @Override
    public AutoCloseable onChange(Runnable listener) {
      listeners.add(listener);
      return () -> listeners.remove(listener);
    }
  }

  @Export
  static class Banner {
    @Import(name = "title")
    String title;

    @Import(name = "motto", recompose = true)
    volatile Optional<String> motto;
  }

  @Test
  void aUsersProviderNotifiesAndOnlyWhatChangedIsRecomposed() {
    Settings settings = new Settings();
    var container =
        closedLater(
            CompositionContainer.builder()
                .catalog(catalog(Banner.class))
                .provider(settings)
                .build());
    assertThat(container.has(Banner.class)).isFalse();
    settings.set("title", "Shop");
    Banner banner = container.get(Banner.class);
    assertThat(banner.motto).isEmpty();
    settings.set("motto", "Open");
    settings.set("motto", "Closed");
    assertThat(banner.motto).contains("Closed");
    assertThatThrownBy(() -> settings.set("title", "Other"))
        .isInstanceOf(ChangeRefusedException.class);
  }
}
