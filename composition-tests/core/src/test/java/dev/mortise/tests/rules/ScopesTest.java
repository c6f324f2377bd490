package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.Handle;
import dev.mortise.Import;
import dev.mortise.Lazy;
import dev.mortise.NonShared;
import dev.mortise.OpensScope;
import dev.mortise.Scoped;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import org.junit.jupiter.api.Test;

/** Rule 16. */
class ScopesTest extends BothReaders {
  @Export
  @Scoped("session")
  static class Cart extends Traced {}

  @Export
  @NonShared
  static class Form extends Traced {}

  @Export
  @Scoped("request")
  static class Page extends Traced {
    @Import Cart cart;
    @Import Form form;
  }

  private CompositionContainer shop() {
    return container(Cart.class, Form.class, Page.class);
  }

  @Test
  void aScopedPartHasOneInstanceInTheNearestScopeOfItsName() {
    CompositionScope session = shop().openScope("session");
    CompositionScope first = session.openScope("request");
    Page page = first.get(Page.class);
    assertThat(first.openScope("other").get(Page.class)).isSameAs(page);
    assertThat(first.openScope("request").get(Page.class)).isNotSameAs(page);
    assertThat(session.openScope("request").get(Page.class).cart).isSameAs(page.cart);
  }

  @Test
  void closingAScopeClosesEveryNewInstanceMadeForItAndTheScopesInIt() {
    CompositionScope session = shop().openScope("session");
    CompositionScope request = session.openScope("request");
    request.get(Page.class);
    request.get(Form.class);
    Events.take();
    request.close();
    assertThat(Events.take()).containsExactly("close Form", "close Page", "close Form");
    assertThatThrownBy(() -> request.get(Form.class)).hasMessage("The scope \"request\" is closed");
    session.openScope("request").get(Page.class);
    Events.take();
    session.close();
    assertThat(Events.take()).containsExactly("close Page", "close Form", "close Cart");
  }

  @Export
  @Scoped("request")
  record Greeting(@Import(name = "user") String user) {}

  @Test
  void partsReceiveTheDeclaredValuesOfTheirScope() {
    Contract<String> user = Contract.of(String.class).named("user");
    var container =
        closedLater(
            CompositionContainer.builder()
                .catalog(catalog(Greeting.class))
                .scopeValue("request", user)
                .build());
    CompositionScope scope = container.openScope("request").addValue(user, "one");
    assertThat(scope.get(Greeting.class).user()).isEqualTo("one");
    assertThat(scope.openScope("request").addValue(user, "two").get(Greeting.class).user())
        .isEqualTo("two");
    assertThat(scope.getAll(user)).containsExactly("one");
    assertThat(scope.live(user).all()).containsExactly("one");
    assertThatThrownBy(() -> scope.addValue(user, "again"))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> container.openScope("request").get(Greeting.class))
        .hasMessageContaining("give it one with addValue");
  }

  @Export
  @NonShared
  record Checkout(Cart first, Cart second) {}

  @Export
  record Front(
      @OpensScope("session") ExportFactory<Checkout> checkouts, ExportFactory<Cart> carts) {}

  @Test
  void anExportFactoryOpensAScopeForEachProduct() {
    Front front = container(Cart.class, Checkout.class, Front.class).get(Front.class);
    try (Handle<Checkout> one = front.checkouts().create();
        Handle<Cart> other = front.carts().create()) {
      assertThat(one.get().first()).isSameAs(one.get().second()).isNotSameAs(other.get());
    }
    assertThat(Events.take()).containsExactly("new Cart", "new Cart", "close Cart", "close Cart");
  }

  @Export
  record Captor(Lazy<Checkout> checkout) {}

  @Test
  void aSharedPartThatNeedsAScopedOneIndirectlyIsExplainedAtBinding() {
    assertThat(container(Cart.class, Checkout.class, Captor.class).report().problems())
        .singleElement()
        .asString()
        .contains("needs Checkout, which needs Cart, which lives in the scope \"session\"");
  }

  @Test
  void aChangeReachesOpenScopes() {
    Catalog carts = catalog(Cart.class);
    var catalogs = AggregateCatalog.of();
    CompositionScope scope = container(catalogs).openScope("session");
    catalogs.add(carts);
    scope.get(Cart.class);
    catalogs.remove(carts);
    assertThat(scope.has(Cart.class)).isFalse();
    assertThat(Events.take()).containsExactly("new Cart", "close Cart");
  }
}
