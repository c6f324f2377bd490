package dev.mortise.tests.plugins;

import com.acme.chaos.Role;
import com.acme.chaos.Stage;
import com.acme.chaos.Ticket;
import com.acme.chaos.Vault;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Has the parts of {@link ChaosTest} play their tricks, and sees each call and each close. */
final class ChaosStage implements Stage {
  enum Moment {
    CONSTRUCTOR,
    CLOSE
  }

  /** Something that the first instance of a role to reach a moment does. */
  static final class Trick {
    final Role role;
    final Moment moment;
    final AtomicBoolean played = new AtomicBoolean();

    /** Whether an instance has started that can play it when it is closed. */
    volatile boolean cast;

    private final Runnable action;

    Trick(Role role, Moment moment, Runnable action) {
      this.role = role;
      this.moment = moment;
      this.action = action;
    }
  }

  /** By the version of the jar. */
  final Map<Integer, Trick> tricks = new ConcurrentHashMap<>();

  private final ChaosLedger ledger;
  private final Queue<Instance> instances = new ConcurrentLinkedQueue<>();

  /** The threads in the plug-in's guard's constructor or close(), whose calls pass it by. */
  private final Set<Thread> inGuard = ConcurrentHashMap.newKeySet();

  ChaosStage(ChaosLedger ledger) {
    this.ledger = ledger;
  }

  @Override
  public Life start(Role role, int version) {
    String thread = Thread.currentThread().getName();
    if (thread.startsWith("mortise-watcher") || thread.startsWith("refresher")) {
      ledger.events.add(thread.startsWith("refresher") ? "a swap by refresh" : "a swap by watcher");
    }
    play(role, version, Moment.CONSTRUCTOR);
    Instance instance = new Instance(role, version);
    instances.add(instance);
    return instance;
  }

  private void play(Role role, int version, Moment moment) {
    Trick trick = tricks.get(version);
    if (trick == null || trick.role != role) {
      return;
    }
    trick.cast = true;
    if (trick.moment == moment && trick.played.compareAndSet(false, true)) {
      if (role == Role.PLUGIN_GUARD) {
        inGuard.add(Thread.currentThread());
      }
      try {
        trick.action.run();
      } finally {
        inGuard.remove(Thread.currentThread());
      }
    }
  }

  List<String> notClosedOnce() {
    return instances.stream()
        .filter(instance -> instance.closes.get() != 1)
        .map(each -> each + ", closed " + each.closes + " times")
        .toList();
  }

  private final class Instance implements Life {
    private final Role role;
    private final int version;
    private final String builder = Thread.currentThread().getName();
    private final AtomicInteger closes = new AtomicInteger();

    Instance(Role role, int version) {
      this.role = role;
      this.version = version;
    }

    @Override
    public void reachedBy(Ticket ticket) {
      ticket.servedBy = version;
      boolean ownGuard =
          role.plugin.equals(Role.PLUGIN_GUARD.plugin) && !inGuard.contains(Thread.currentThread());
      if (!ticket.stamps.contains(Role.HOST_GUARD)
          || (ownGuard && !ticket.stamps.contains(Role.PLUGIN_GUARD))) {
        ledger.faults.add(
            new AssertionError("A call reached " + this + ", checked only by " + ticket.stamps));
      }
    }

    @Override
    public void call(Vault vault) {
      ledger.attempt(() -> vault.open(new Ticket()));
    }

    @Override
    public void close() {
      closes.incrementAndGet();
      play(role, version, Moment.CLOSE);
    }

    @Override
    public String toString() {
      return role + " " + version + " (built by " + builder + ")";
    }
  }
}
