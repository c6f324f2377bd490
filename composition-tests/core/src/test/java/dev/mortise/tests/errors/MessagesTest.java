package dev.mortise.tests.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.CreationPolicy;
import dev.mortise.Export;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.Lazy;
import dev.mortise.NonShared;
import dev.mortise.Scoped;
import dev.mortise.Shared;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.BothReaders;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Rule 25: the whole text for each code that needs no plug-in and no file. */
class MessagesTest extends BothReaders {
  private static String shortened(Object text) {
    return text.toString().replace(MessagesTest.class.getName() + "$", "shop.");
  }

  private static void assertReport(CompositionContainer container, String expected) {
    assertThat(shortened(container.report()) + "\n").isEqualTo(expected);
  }

  private static void assertFails(Runnable query, String expected) {
    assertThatThrownBy(query::run)
        .isInstanceOfSatisfying(
            CompositionException.class,
            e -> assertThat(shortened(e.getMessage()) + "\n").isEqualTo(expected));
  }

  interface Gateway {}

  @Export
  record Checkout(Gateway gateway) {}

  @Export(Gateway.class)
  static class Card implements Gateway {
    @Import(name = "card.key")
    String key;
  }

  static class Keys {
    @Export(name = "card-key")
    static String key = "";
  }

  @Test
  void missingExport() {
    var container = container(Checkout.class, Card.class, Keys.class);
    assertFails(
        () -> container.get(Checkout.class),
"""
Cannot provide shop.Checkout
  [missing-export] The query needs exactly one Checkout; what exports it was rejected.
  Caused by shop.Checkout (test-classes)
    [missing-export] Checkout(Gateway gateway) needs exactly one Gateway; what exports it was rejected.
  Caused by shop.Card (test-classes)
    [missing-export] field key needs exactly one String "card.key"; nothing that is exported matches.
    Near miss: Keys.key (test-classes) exports String "card-key".
""");
    List<Problem> problems = container.report().problems();
    Problem root = problems.get(0);
    assertThat(List.of(root.code(), root.subject(), root.origin(), root.importSite()))
        .containsExactly(
            ProblemCode.MISSING_EXPORT,
            Card.class.getName(),
            Optional.of(Origin.of("test-classes")),
            Optional.of("field key"));
    assertThat(problems.get(1).causes()).containsExactly(root);
  }

  @Export(Gateway.class)
  @Shared
  @ExportMetadata(key = "fee", value = "none")
  static class Cash implements Gateway {}

  @Export(Gateway.class)
  static class Cheque implements Gateway {}

  @Export
  static class Barter implements Gateway {}

  @Export
  record Picky(@Import(policy = CreationPolicy.NON_SHARED, where = "fee=none") Gateway gateway) {}

  @Test
  void nearMisses() {
    assertReport(
        container(Picky.class, Cash.class, Cheque.class, Barter.class),
"""
3 parts available, 1 rejected, 1 problem

shop.Picky (test-classes)
  [missing-export] Picky(Gateway gateway) needs exactly one Gateway; nothing that is exported matches.
  Near miss: Cash (test-classes) is shared, but a new instance is asked for.
  Near miss: Cheque (test-classes) lacks the metadata fee=none; it has {}.
  Near miss: Barter (test-classes) is a Gateway, but does not export it; add @Export(Gateway.class).
""");
  }

  @Export
  record Tips(Optional<Gateway> gateway) {}

  @Test
  void ambiguousExportAndAmbiguousOptional() {
    assertReport(
        container(Checkout.class, Tips.class, Cash.class, Cheque.class),
"""
3 parts available, 1 rejected, 2 problems

shop.Checkout (test-classes)
  [ambiguous-export] Checkout(Gateway gateway) needs exactly one Gateway, but 2 tie: Cash (test-classes), Cheque (test-classes). Give one a higher priority or a name, or import many.

shop.Tips (test-classes)
  [ambiguous-optional] Tips(Optional<Gateway> gateway) is left empty: it takes one Gateway, but 2 tie: Cash (test-classes), Cheque (test-classes). Give one a higher priority or a name, or import many.
""");
  }

  @Export(Gateway.class)
  record Refund(Tips tips) implements Gateway {}

  @Test
  void illegalCycle() {
    assertReport(
        container(Tips.class, Refund.class),
"""
1 part available, 1 rejected, 1 problem

shop.Refund (test-classes)
  [illegal-cycle] The cycle Refund -> Tips -> Refund cannot be built: it passes through a constructor or an exporting method. Break it with Lazy or Provider.
""");
  }

  @Export(Gateway.class)
  static class Fake {}

  @Export
  static class Undecided {
    Undecided(int cents) {}

    Undecided(String sum) {}
  }

  @Test
  void invalidDeclarationAndNoConstructor() {
    assertReport(
        container(Fake.class, Undecided.class),
"""
0 parts available, 2 rejected, 2 problems

shop.Fake (test-classes)
  [invalid-declaration] @Export needs Fake to be a shop.Gateway, which it is not; implement it, or export another type.

shop.Undecided (test-classes)
  [no-constructor] Undecided has 2 constructors to choose from, Undecided(String sum) and Undecided(int cents); mark one with @ImportingConstructor.
""");
  }

  @Export(Gateway.class)
  @Scoped("request")
  static class Wallet implements Gateway {}

  @Test
  void scopeMismatchScopedLeftOutAndScopeNotOpen() {
    var container = container(Checkout.class, Tips.class, Wallet.class);
    assertFails(
        () -> container.get(Gateway.class),
"""
Cannot provide shop.Wallet (test-classes)
  [scope-not-open] It lives in the scope "request", which is not open here. Ask the result of openScope("request").
""");
    assertReport(
        container,
"""
2 parts available, 1 rejected, 2 problems

shop.Checkout (test-classes)
  [scope-mismatch] It is shared, but Checkout(Gateway gateway) needs Wallet, which lives in the scope "request". Mark it @Scoped or @NonShared, or import an ExportFactory that opens the scope.

shop.Tips (test-classes)
  [scoped-left-out] It is shared, so Tips(Optional<Gateway> gateway) does not receive Wallet, which lives in the scope "request".
""");
  }

  @Export(Gateway.class)
  static class Offline implements Gateway {
    Offline() throws IOException {
      throw new IOException("no line\nERROR forged");
    }
  }

  @Test
  void activationFailed() {
    assertFails(
        () -> container(Checkout.class, Offline.class).get(Checkout.class),
"""
Cannot provide shop.Checkout (test-classes)
  [activation-failed] Checkout(Gateway gateway) needs Gateway, which could not be built.
  Caused by shop.Offline (test-classes)
    [activation-failed] Its constructor threw java.io.IOException: no line\\nERROR forged
""");
  }

  @Export
  static class Bottomless {
    final int depth = dig();

    static int dig() {
      return Clock.systemUTC() == null ? 0 : dig() + 1;
    }
  }

  @Test
  void tooDeep() {
    assertFails(
        () -> container(Bottomless.class).get(Bottomless.class),
"""
Cannot provide shop.Bottomless (test-classes)
  [too-deep] Its constructor ran out of stack.
""");
  }

  @Test
  void partLeft() {
    Catalog cash = catalog(Cash.class);
    var catalogs = AggregateCatalog.of(cash);
    Lazy<Gateway> lazy = container(catalogs).getExports(Gateway.class).get(0);
    catalogs.remove(cash);
    assertFails(
        lazy::get,
"""
Cannot provide shop.Cash (test-classes)
  [part-left] It has left the container, or the container is closed. Import Live to follow changes.
""");
  }

  @Export
  @NonShared
  static class Till implements AutoCloseable {
    @Override
    public void close() throws IOException {
      throw new IOException("jammed");
    }
  }

  @Test
  void closeFailed() {
    var container = container(Till.class);
    container.acquire(Till.class).close();
    assertReport(
        container,
"""
1 part available, 0 rejected, 1 problem

shop.Till (test-classes)
  [close-failed] close() threw java.io.IOException: jammed
""");
  }

  @Test
  void pinnedImport() {
    Catalog cash = catalog(Cash.class);
    var catalogs = AggregateCatalog.of(cash, catalog(Checkout.class));
    var container = container(catalogs);
    container.get(Checkout.class);
    assertFails(
        () ->
            container.compose(
                new CompositionBatch().addValue(Contract.of(Gateway.class), new Cheque())),
"""
The change was refused, and nothing has changed.
shop.Checkout (test-classes)
  [pinned-import] It is running, and Checkout(Gateway gateway) would change from Cash (test-classes) to Gateway (a batch). To follow changes, import Live<Gateway>.
""");
    assertFails(
        () -> catalogs.remove(cash),
"""
The change was refused, and nothing has changed.
shop.Checkout (test-classes)
  [pinned-import] It is running, and Checkout(Gateway gateway) could no longer be satisfied. To do without it, import Live, or an Optional with recompose = true.
  Caused by shop.Checkout (test-classes)
    [missing-export] Checkout(Gateway gateway) needs exactly one Gateway; nothing that is exported matches.
""");
  }

  @Test
  void providerFailed() {
    assertReport(
        closedLater(
            CompositionContainer.builder()
                .catalog(catalog(Checkout.class))
                .provider(
                    contract -> {
                      throw new IllegalStateException("offline");
                    })
                .build()),
"""
0 parts available, 2 rejected, 2 problems

shop.Gateway (a provider)
  [provider-failed] Asked for Gateway, the provider threw java.lang.IllegalStateException: offline

shop.Checkout (test-classes)
  [missing-export] Checkout(Gateway gateway) needs exactly one Gateway; what exports it was rejected.
  Caused by shop.Gateway (a provider), above
""");
  }

  static class Forgotten {}

  @Test
  void noExports() {
    assertReport(
        container(TypeCatalog.of(Forgotten.class)),
"""
1 part available, 0 rejected, 1 problem

shop.Forgotten (test-classes)
  [no-exports] It exports nothing, so it is never built; add @Export, or register it.
""");
  }

  @Intercepts(Barter.class)
  static class Audit implements Interceptor {
    @Override
    public Object intercept(Invocation call) {
      return null;
    }
  }

  @Test
  void notIntercepted() {
    assertReport(
        container(Barter.class, Audit.class),
"""
2 parts available, 0 rejected, 1 problem

shop.Barter (test-classes)
  [not-intercepted] Audit (test-classes) selects its export Barter, but only an interface that is not sealed can be wrapped. Export one instead.
""");
  }
}
