package dev.mortise.tests.plugins;

import com.acme.chaos.Role;
import com.acme.chaos.Ticket;
import com.acme.chaos.Vault;
import dev.mortise.Handle;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** The guarded calls of {@link ChaosTest}, by every way that leads to a part. */
final class ChaosCalls {
  enum Way {
    GET,
    PROXY,
    HOLD,
    FUTURE,
    SCOPE,
    HANDLE,
    CHILD,
    NEW_CONTAINER,
    /** On an object that was taken earlier, whose part or container may have gone since. */
    KEPT_OBJECT
  }

  private final ChaosHost host;
  private final ChaosLedger ledger;
  private final AtomicReferenceArray<Vault> kept = new AtomicReferenceArray<>(32);

  /** Ends the holds and futures that are left open. */
  private final Queue<Runnable> unfinished = new ConcurrentLinkedQueue<>();

  ChaosCalls(ChaosHost host, ChaosLedger ledger) {
    this.host = host;
    this.ledger = ledger;
  }

  void makeOne(Random random) {
    Way way = Way.values()[random.nextInt(Way.values().length)];
    if (!ledger.attempt(() -> make(way, random))) {
      ledger.events.add("a call is refused");
    }
  }

  /** Ends the oldest hold or future, which may be another thread's. */
  void endOne() {
    Runnable end = unfinished.poll();
    if (end != null) {
      ledger.attempt(end);
    }
  }

  void make(Way way, Random random) {
    CompositionContainer container = host.resident(random);
    String name = (random.nextBoolean() ? Role.SHARED : Role.TELLER).name();
    Ticket ticket = new Ticket();
    switch (way) {
      case GET -> keep(container.get(Vault.class, name), random).open(ticket);
      case PROXY -> keep(container.live(Vault.class, name).proxy(), random).open(ticket);
      case HOLD -> {
        Handle<List<Vault>> held = container.live(Vault.class, name).hold();
        unfinished.add(held::close);
        held.get().forEach(vault -> keep(vault, random).open(ticket));
      }
      case FUTURE -> {
        CompletableFuture<Void> done = new CompletableFuture<>();
        unfinished.add(() -> done.complete(null));
        var unused = container.live(Vault.class, name).proxy().openLater(ticket, done);
      }
      case SCOPE -> {
        try (CompositionScope scope = container.openScope("request")) {
          keep(scope.get(Vault.class, Role.SCOPED.name()), random).open(ticket);
        }
      }
      case HANDLE -> {
        try (Handle<Vault> handle = container.acquire(Vault.class, Role.NON_SHARED.name())) {
          keep(handle.get(), random).open(ticket);
        }
      }
      case CHILD -> {
        try (CompositionContainer child = host.openChildOf(container)) {
          keep(child.get(Vault.class, Role.BRANCH.name()), random).open(ticket);
        }
      }
      case NEW_CONTAINER -> {
        try (CompositionContainer visitor = host.open()) {
          keep(visitor.get(Vault.class, name), random).open(ticket);
        }
      }
      case KEPT_OBJECT -> {
        Vault vault = kept.get(random.nextInt(kept.length()));
        if (vault != null) {
          vault.open(ticket);
        }
      }
    }
    if (!ticket.stamps.isEmpty()) {
      ledger.events.add("a call by " + way);
    }
  }

  private Vault keep(Vault vault, Random random) {
    kept.set(random.nextInt(kept.length()), vault);
    return vault;
  }

  void endAll() {
    for (int left = unfinished.size(); left > 0; left--) {
      endOne();
    }
  }
}
