package dev.mortise.tests.plugins;

import com.acme.chaos.Role;
import com.acme.chaos.Ticket;
import com.acme.chaos.Vault;
import dev.mortise.Contract;
import dev.mortise.container.CompositionBatch;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** What the constructors and {@code close()} methods of {@link ChaosTest} do wrong. */
final class ChaosTricks {
  enum Act {
    THROW,
    HANG,
    HANG_UNINTERRUPTIBLY,
    REFRESH,
    COMPOSE,
    GET,
    MAKE_CHILD,
    CLOSE_CONTAINER
  }

  final Set<Thread> hanging = ConcurrentHashMap.newKeySet();

  private final CountDownLatch end = new CountDownLatch(1);
  private final CompletableFuture<Void> uninterruptibleEnd = new CompletableFuture<>();
  private final ChaosHost host;
  private final ChaosCalls calls;
  private final ChaosLedger ledger;

  ChaosTricks(ChaosHost host, ChaosCalls calls, ChaosLedger ledger) {
    this.host = host;
    this.calls = calls;
    this.ledger = ledger;
  }

  void perform(Act act, Random random) {
    switch (act) {
      case THROW -> throw new ChaosLedger.Planted();
      case HANG -> hang(true);
      case HANG_UNINTERRUPTIBLY -> hang(false);
      case REFRESH -> ledger.attempt(host.catalog::refresh);
      case COMPOSE ->
          ledger.attempt(
              () ->
                  host.resident(random)
                      .compose(new CompositionBatch().addValue(Contract.of(String.class), "x")));
      case GET ->
          ledger.attempt(
              () -> host.resident(random).get(Vault.class, Role.TELLER.name()).open(new Ticket()));
      case MAKE_CHILD -> ledger.attempt(() -> calls.make(ChaosCalls.Way.CHILD, random));
      case CLOSE_CONTAINER -> ledger.attempt(() -> host.closeResident(random));
    }
  }

  private void hang(boolean interruptibly) {
    hanging.add(Thread.currentThread());
    try {
      if (interruptibly) {
        end.await();
      } else {
        uninterruptibleEnd.join();
      }
    } catch (InterruptedException e) {
      ledger.events.add("a hang is interrupted");
      Thread.currentThread().interrupt();
      throw new ChaosLedger.Planted();
    } finally {
      hanging.remove(Thread.currentThread());
    }
  }

  void letGo() {
    end.countDown();
    uninterruptibleEnd.complete(null);
  }
}
