package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.chaos.Role;
import com.acme.chaos.Ticket;
import com.acme.chaos.Vault;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.Problem;
import dev.mortise.tests.plugins.ChaosStage.Moment;
import dev.mortise.tests.plugins.ChaosStage.Trick;
import dev.mortise.tests.plugins.ChaosTricks.Act;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;

/**
 * One seed of {@link ChaosTest}. Each round deploys a jar with one trick and then a sound one,
 * which must come into service. What hangs goes on hanging until all containers are closed.
 */
final class ChaosRun {
  /** In a forgetful round no hold or future ends, so that the drain limit has to cut them off. */
  private record Round(
      Role role, Moment moment, Act act, boolean byRefresh, boolean forgetful, long seed) {}

  private static final int MOST_EXTRA_ROUNDS = 20;

  private static final List<Role> TRICKSTERS =
      Arrays.stream(Role.values()).filter(role -> !role.plugin.isEmpty()).toList();

  final ChaosLedger ledger = new ChaosLedger();
  final ChaosStage stage = new ChaosStage(ledger);

  private final long seed;
  private final boolean strict;
  private final Path folder;
  private final ChaosHost host;
  private final ChaosCalls calls;
  private final ChaosTricks tricks;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private volatile Round round;
  private int version;

  ChaosRun(long seed, boolean strict, Path temp) {
    this.seed = seed;
    this.strict = strict;
    folder = temp.resolve("plugins");
    write("vault");
    write("teller");
    DirectoryCatalog catalog =
        DirectoryCatalog.builder(folder)
            .workFolder(temp.resolve("work"))
            .watch(Duration.ofMillis(20))
            .build();
    host = new ChaosHost(catalog, strict, stage);
    calls = new ChaosCalls(host, ledger);
    tricks = new ChaosTricks(host, calls, ledger);
  }

  void run(List<String> wanted) {
    try {
      for (Round next : plan()) {
        play(next);
      }
      // Some events depend on how the threads meet, such as a hang that falls within a change.
      for (int i = 0; i < MOST_EXTRA_ROUNDS && !ledger.events.containsAll(wanted); i++) {
        play(new Round(Role.SHARED, Moment.CONSTRUCTOR, Act.HANG, i % 2 == 0, true, seed + i));
      }
      round = null;
      finish("closer", host::close);
      await(
          "all threads but those in a hanging part to end",
          () ->
              threads.stream().allMatch(each -> !each.isAlive() || tricks.hanging.contains(each)));
    } finally {
      round = null;
      tricks.letGo();
      start("closer", host::close);
    }
    await("all threads to end", () -> threads.stream().noneMatch(Thread::isAlive));
    finish("ender", calls::endAll);
    await("all hangs to end", tricks.hanging::isEmpty);
  }

  /** Has every act at both moments, so that no seed leaves one out. */
  private List<Round> plan() {
    Random random = new Random(seed);
    List<Round> rounds = new ArrayList<>();
    for (Moment moment : Moment.values()) {
      for (Act act : Act.values()) {
        Role role = TRICKSTERS.get(random.nextInt(TRICKSTERS.size()));
        rounds.add(
            new Round(
                role,
                moment,
                act,
                random.nextBoolean(),
                random.nextInt(3) == 0,
                random.nextLong()));
      }
    }
    Collections.shuffle(rounds, random);
    return rounds;
  }

  private void play(Round own) {
    round = own;
    Random random = new Random(own.seed);
    Random ofTrick = new Random(random.nextLong());
    Trick trick =
        new Trick(
            own.role,
            own.moment,
            () -> {
              ledger.events.add(own.act + " in " + own.moment);
              tricks.perform(own.act, ofTrick);
            });
    // A strict container does not open while a jar is refused.
    await("containers to open", () -> succeeds(host::replaceClosedResidents));
    // New callers each round, as earlier ones may be in a part that hangs.
    for (int i = 0; i < 2; i++) {
      Random ofCaller = new Random(random.nextLong());
      start("caller", () -> callDuring(own, ofCaller));
    }
    deploy(trick, () -> own.moment == Moment.CLOSE ? trick.cast : trick.played.get());
    if (random.nextInt(3) == 0) {
      Random ofCloser = new Random(random.nextLong());
      start("closer", () -> host.closeResident(ofCloser));
    }
    deploy(null, () -> is(PluginState.ACTIVE));
    await("containers to open", () -> succeeds(host::replaceClosedResidents));
    await("the sound version to serve", () -> isServing(own.role, random));
    await("the trick to be played", trick.played::get);
    succeeds(() -> noteProblems(random));
    finish("ender", calls::endAll);
  }

  private void noteProblems(Random random) {
    for (Problem problem : host.resident(random).report().problems()) {
      ledger.events.add(problem.code() + " is reported");
    }
  }

  @SuppressWarnings({"ThreadPriorityCheck", "ReferenceEquality"}) // the others need a core too
  private void callDuring(Round own, Random random) {
    while (round == own) {
      calls.makeOne(random);
      if (!own.forgetful && random.nextInt(3) == 0) {
        calls.endOne();
      }
      Thread.yield();
    }
  }

  /** Tries again after a refusal, as on a busy machine any jar may exceed the start limit. */
  private void deploy(Trick trick, BooleanSupplier done) {
    for (int tries = 1; ; tries++) {
      if (trick != null) {
        stage.tricks.put(version + 1, trick);
      }
      write(round.role.plugin);
      if (round.byRefresh) {
        start("refresher", host.catalog::refresh);
      }
      await(
          "version " + version + " to start", () -> done.getAsBoolean() || is(PluginState.REFUSED));
      if (done.getAsBoolean()) {
        return;
      }
      assertThat(tries).as("tries in %s, with %s", round, host.catalog.problems()).isLessThan(10);
    }
  }

  private void write(String plugin) {
    ChaosParts.jar(plugin, ++version, !strict).writeTo(folder.resolve(plugin + ".jar"));
  }

  private boolean is(PluginState state) {
    return host.catalog.plugins().stream()
        .anyMatch(plugin -> plugin.version().equals("" + version) && plugin.state() == state);
  }

  private boolean isServing(Role role, Random random) {
    String name = (role == Role.TELLER ? role : Role.SHARED).name();
    Ticket ticket = new Ticket();
    return succeeds(() -> host.resident(random).live(Vault.class, name).proxy().open(ticket))
        && ticket.servedBy == version;
  }

  private boolean succeeds(Runnable action) {
    AtomicBoolean succeeded = new AtomicBoolean();
    finish("prober", () -> succeeded.set(ledger.attempt(action)));
    return succeeded.get();
  }

  /** Runs on another thread, so that this one is left to report a hang. */
  private void finish(String name, Runnable action) {
    Thread thread = start(name, action);
    await(thread.getName() + " to end", () -> !thread.isAlive());
  }

  private Thread start(String name, Runnable action) {
    Thread thread = new Thread(() -> ledger.attempt(action), name + "-" + threads.size());
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
    return thread;
  }

  private void await(String what, BooleanSupplier condition) {
    try {
      Awaitility.await()
          .atMost(HostFixture.PATIENCE)
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(3))
          .until(condition::getAsBoolean);
    } catch (ConditionTimeoutException e) {
      throw new AssertionError(
          "Waited in vain for %s, in %s%nFaults: %s%n%s%n%s"
              .formatted(what, round, ledger.faults.peek(), host.catalog.plugins(), stacks()),
          e);
    }
  }

  private static String stacks() {
    StringBuilder text = new StringBuilder();
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              text.append(thread.getName()).append('\n');
              Arrays.stream(stack).forEach(frame -> text.append("    ").append(frame).append('\n'));
            });
    return text.toString();
  }
}
