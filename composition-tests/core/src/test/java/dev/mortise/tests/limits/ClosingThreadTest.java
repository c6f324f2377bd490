package dev.mortise.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.NonShared;
import dev.mortise.ScopePerCall;
import dev.mortise.Scoped;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.SwappingTest;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Which thread runs a part's {@code close()}. */
class ClosingThreadTest extends SwappingTest {
  @Export
  @Scoped("work")
  static class Transaction extends Hooked {}

  @Export
  @NonShared
  static class Cursor extends Hooked {}

  @Export
  record Cursors(ExportFactory<Cursor> factory) {}

  @Export(Runnable.class)
  @ScopePerCall("work")
  record Job(Transaction transaction) implements Runnable {
    @Override
    public void run() {}
  }

  private final List<Thread> closers = new CopyOnWriteArrayList<>();

  private void noteWhoCloses(String part) {
    Hooks.on("close " + part, () -> closers.add(Thread.currentThread()));
  }

  private void assertClosedByAnotherThan(Thread caller) {
    soon().until(() -> !closers.isEmpty());
    assertThat(closers).hasSize(1).doesNotContain(caller);
  }

  @Test
  void aScopeIsClosedOnItsCallersThread() {
    noteWhoCloses("Transaction");
    var container = container(Transaction.class, Job.class);
    try (var scope = container.openScope("work")) {
      scope.get(Transaction.class);
    }
    container.get(Runnable.class).run();
    assertThat(closers).hasSize(2).containsOnly(Thread.currentThread());
  }

  @Test
  void aHandleIsClosedOnItsCallersThread() {
    noteWhoCloses("Cursor");
    var container = container(Cursor.class, Cursors.class);
    container.acquire(Cursor.class).close();
    container.get(Cursors.class).factory().create().close();
    container.release(container.get(Cursor.class));
    assertThat(closers).hasSize(3).containsOnly(Thread.currentThread());
  }

  @Test
  void theLastCallDoesNotCloseTheOldVersion() throws Exception {
    var container = running(CompositionContainer.builder());
    noteWhoCloses("One");
    Hang hang = hangAt("call One");
    var call =
        Background.start(
            () -> {
              greeting(container);
              return Thread.currentThread();
            });
    hang.awaitArrival();
    swapTo("two");
    hang.end();
    assertClosedByAnotherThan(call.result());
  }

  @Test
  void theLastHoldDoesNotCloseTheOldVersion() {
    var hold = running(CompositionContainer.builder()).live(Greeter.class).hold();
    noteWhoCloses("One");
    swapTo("two");
    hold.close();
    assertClosedByAnotherThan(Thread.currentThread());
  }

  @Test
  void aCloseMayWaitForTheThreadThatGaveUpTheLastHold() throws Exception {
    var hold = running(CompositionContainer.builder().drainLimit(NEVER)).live(Greeter.class).hold();
    Hang hang = hangAt("close One");
    swapTo("two");
    Background.run(hold::close).result();
    hang.awaitArrival();
  }
}
