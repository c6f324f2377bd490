package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.TypeToken;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rule 2. */
class GenericsTest extends BothReaders {
  interface Handler<T> {}

  abstract static class Base<T> implements Handler<T> {}

  @Export(Handler.class)
  static class Ints implements Handler<Integer> {}

  @Export(Handler.class)
  static class Texts extends Base<String> {}

  @Export(Handler.class)
  static class Lists implements Handler<List<String[]>> {}

  @Export
  record Bus(
      Handler<String> exact,
      Handler<List<String[]>> nested,
      @ImportMany List<Handler<?>> all,
      @ImportMany List<Handler<? extends Number>> numbers,
      @ImportMany List<Handler<? super String>> takeText) {}

  @Test
  void typeArgumentsArePartOfTheContractAndWildcardsMatchWhatFits() {
    var container = container(Ints.class, Texts.class, Lists.class, Bus.class);
    Bus bus = container.get(Bus.class);
    assertThat(bus.exact()).isInstanceOf(Texts.class);
    assertThat(bus.nested()).isInstanceOf(Lists.class);
    assertThat(classNames(bus.all())).containsExactly("Ints", "Lists", "Texts");
    assertThat(classNames(bus.numbers())).containsExactly("Ints");
    assertThat(classNames(bus.takeText())).containsExactly("Texts");
    assertThat(container.getAll(Handler.class)).hasSize(3);
    assertThat(container.has(Contract.of(new TypeToken<Handler<Long>>() {}))).isFalse();
  }

  interface Repository<T> {
    Handler<T> handler();
  }

  @Export(Repository.class)
  record AnyRepository<T>(Handler<T> handler) implements Repository<T> {}

  @Export
  record Shop(Repository<String> texts, Repository<Integer> ints) {}

  private static final Contract<Repository<String>> OF_TEXTS =
      Contract.of(new TypeToken<Repository<String>>() {});

  @Test
  void anOpenGenericHasOneInstancePerArgumentListAndImportsItsArgument() {
    var container = container(Ints.class, Texts.class, AnyRepository.class, Shop.class);
    Shop shop = container.get(Shop.class);
    assertThat(shop.texts().handler()).isInstanceOf(Texts.class);
    assertThat(shop.ints().handler()).isInstanceOf(Ints.class);
    assertThat(container.get(OF_TEXTS)).isSameAs(shop.texts());
    assertThat(container.has(Contract.of(new TypeToken<Repository<Long>>() {}))).isFalse();
    assertThat(problems(container)).isEmpty();
  }

  @Test
  void aClosingFollowsChangesAndAChildSharesItsParents() {
    var catalogs = AggregateCatalog.of(catalog(AnyRepository.class));
    var parent = container(catalogs);
    var child = child(parent, catalog());
    assertThat(child.has(OF_TEXTS)).isFalse();
    catalogs.add(catalog(Texts.class));
    assertThat(child.get(OF_TEXTS)).isSameAs(parent.get(OF_TEXTS));
  }

  @Export(Handler.class)
  static class Bounded<T extends Number & Comparable<T>> extends Traced implements Handler<T> {}

  @Test
  void anOpenGenericIsClosedOnlyWithinItsBoundsAndLeavesWithItsCatalog() {
    Catalog bounded = catalog(Bounded.class);
    var catalogs = AggregateCatalog.of(bounded);
    var container = container(catalogs);
    var ofLongs = Contract.of(new TypeToken<Handler<Long>>() {});
    assertThat(container.get(ofLongs)).isInstanceOf(Bounded.class);
    assertThat(container.has(Contract.of(new TypeToken<Handler<String>>() {}))).isFalse();
    catalogs.remove(bounded);
    assertThat(container.has(ofLongs)).isFalse();
    assertThat(Events.take()).containsExactly("new Bounded", "close Bounded");
  }

  @Export(Handler.class)
  record Endless<T>(Handler<List<T>> deeper) implements Handler<T> {}

  @Test
  void anOpenGenericThatImportsEverDeeperTypesIsRejected() {
    assertThatThrownBy(
            () -> container(Endless.class).get(Contract.of(new TypeToken<Handler<String>>() {})))
        .hasMessageContaining("[too-deep]");
  }

  abstract static class Consuming<T> {
    @Import Handler<T> handler;
  }

  @Export
  static class OfTexts extends Consuming<String> {}

  @Test
  void anInheritedImportTakesTheSubclasssTypeArgument() {
    assertThat(container(Ints.class, Texts.class, OfTexts.class).get(OfTexts.class).handler)
        .isInstanceOf(Texts.class);
  }
}
