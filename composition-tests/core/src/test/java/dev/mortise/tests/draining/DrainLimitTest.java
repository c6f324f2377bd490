package dev.mortise.tests.draining;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.TypeToken;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.SwappingTest;
import dev.mortise.tests.fixtures.Traced;
import dev.mortise.tests.fixtures.Warnings;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** What the drain limit cuts off is logged and reported. */
class DrainLimitTest extends SwappingTest {
  @Export(Supplier.class)
  static class Forgetful extends Traced implements Supplier<Future<String>> {
    @Override
    public Future<String> get() {
      return new CompletableFuture<>();
    }
  }

  private static CompositionContainer.Builder impatient() {
    return CompositionContainer.builder().drainLimit(Duration.ofMillis(20));
  }

  @Test
  void aForgottenHoldIsLoggedAndReportedWithItsPart() throws Exception {
    Warnings log = closedLater(new Warnings());
    var container = running(impatient());
    container.live(Greeter.class).hold();
    plugins.disable("greeter");
    assertThat(Events.await(1)).containsExactly("close One");
    assertThat(problems(container)).containsExactly("drain-limit one.One");
    assertThat(log.text()).containsOnlyOnce("[drain-limit]").contains("one.One");
  }

  @Test
  void aCallThatIsCutOffIsReportedAndItsEndClosesNothingAgain() throws Exception {
    var container = running(impatient());
    Hang hang = hangAt("call One");
    var call = Background.start(() -> greeting(container));
    hang.awaitArrival();
    swapTo("two");
    assertThat(Events.await(2)).containsExactly("new Two", "close One");
    assertThat(problems(container)).containsOnlyOnce("drain-limit one.One");
    hang.end();
    call.result();
    container.close();
    assertThat(Events.take()).containsExactly("close Two");
  }

  @Test
  void aFutureThatIsNeverDoneIsReported() {
    Catalog parts = catalog(Forgetful.class);
    AggregateCatalog catalogs = AggregateCatalog.of(parts);
    var container = closedLater(impatient().catalog(catalogs).build());
    var result =
        container.live(Contract.of(new TypeToken<Supplier<Future<String>>>() {})).proxy().get();
    catalogs.remove(parts);
    assertThat(Events.await(2)).containsExactly("new Forgetful", "close Forgetful");
    assertThat(problems(container)).containsExactly("drain-limit Forgetful");
    assertThat(result).isNotDone();
  }

  @Test
  void aPartThatNothingHoldsIsNotReportedEvenWithoutALimit() {
    var container = running(CompositionContainer.builder().drainLimit(Duration.ZERO));
    swapTo("two");
    assertThat(Events.await(2)).containsExactly("new Two", "close One");
    assertThat(problems(container)).isEmpty();
  }
}
