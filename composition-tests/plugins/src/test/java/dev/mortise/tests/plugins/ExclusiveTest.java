package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Command;
import com.acme.api.Greeter;
import com.acme.api.Journal;
import dev.mortise.Export;
import dev.mortise.Handle;
import dev.mortise.ImportMany;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts of which two versions cannot be open at once. */
class ExclusiveTest extends HostFixture {
  private int port;

  @BeforeEach
  void findPort() throws IOException {
    port = Servers.freePort();
  }

  @AfterEach
  void forgetCallback() {
    Journal.DURING_CALL.set(() -> {});
  }

  private PluginJar server(String version) {
    return Servers.listening("@Exclusive", port, version);
  }

  private void startServer() {
    put("server.jar", server("1"));
    start();
    assertThat(greeting()).isEqualTo("1");
  }

  private static <T> FutureTask<T> waitingInBackground(Callable<T> call) {
    FutureTask<T> task = new FutureTask<>(call);
    Thread thread = new Thread(task);
    thread.start();
    eventually(
        () ->
            assertThat(thread.getStackTrace())
                .anyMatch(
                    frame ->
                        frame.getClassName().endsWith(".Suspension")
                            && frame.getMethodName().startsWith("await")));
    return task;
  }

  private FutureTask<String> updateInBackground(String version) {
    return waitingInBackground(
        () -> {
          deploy("server.jar", server(version));
          return "done";
        });
  }

  @Test
  void theOldVersionClosesBeforeTheNewOneStarts() {
    startServer();
    deploy("server.jar", server("2"));

    assertThat(Journal.LINES).containsExactly("opened 1", "closed 1", "opened 2");
    assertThat(greeting()).isEqualTo("2");
  }

  @Test
  void theHostCanSayThatAPlugInIsExclusive() {
    put("server.jar", Servers.listening("", port, "1"));
    start(builder().exclusive("server"));
    greeting();
    deploy("server.jar", Servers.listening("", port, "2"));

    assertThat(greeting()).isEqualTo("2");
  }

  @Test
  void aSuccessorThatIsNotExclusiveIsToldOfTheRemedyAndMayTakeIt() {
    put("server.jar", Servers.listening("", port, "1"));
    start();
    greeting();
    deploy("server.jar", Servers.listening("", port, "2"));
    assertThat(problems()).contains("BindException", "@Exclusive");

    deploy("server.jar", server("3"));
    assertThat(greeting()).isEqualTo("3");
  }

  @Test
  void theOldVersionStartsAgainIfTheNewOneThrows() {
    startServer();
    Greeter before = container.get(Greeter.class);
    deploy("server.jar", server("2-broken"));

    assertThat(Journal.LINES).containsExactly("opened 1", "closed 1", "opened 1");
    assertThat(container.get(Greeter.class)).isNotSameAs(before).hasSameClassAs(before);
    assertThat(greeting()).isEqualTo("1");
    assertThat(states()).contains("server 2-broken (server.jar): REFUSED");
    assertThat(problems()).contains("no licence").doesNotContain("@Exclusive");
  }

  @Test
  void aRefusedUpdateDoesNotStopTheServerAgainAtEveryOtherChange() {
    put("server.jar", server("1"));
    watch();
    greeting();
    put("server.jar", server("2-broken"));
    eventually(() -> assertThat(events).contains("HELD_BACK server"));
    put("other.jar", Jars.of("@Export public class Other {}"));
    eventually(() -> assertThat(events).contains("STARTED other"));

    assertThat(Journal.LINES).containsExactly("opened 1", "closed 1", "opened 1");
  }

  @Test
  void whatCanBeCheckedBeforehandStopsNothing() {
    startServer();
    deploy(
        "server.jar",
        Jars.of(
                """
        @Exclusive @Export(Greeter.class) public class Server implements Greeter {
          @Import Shop absent;
          public String greet() { return "2"; }
        }""")
            .id("server", "2"));

    assertThat(Journal.LINES).containsExactly("opened 1");
    assertThat(problems()).contains("missing-export");
  }

  @ParameterizedTest
  @CsvSource({"2, 2", "2-broken, 1"})
  void newCallsWaitWhileHoldsDrain(String update, String serving) throws Exception {
    startServer();
    Handle<List<Greeter>> held = container.live(Greeter.class).hold();
    FutureTask<String> change = updateInBackground(update);
    FutureTask<String> call = waitingInBackground(this::greeting);
    FutureTask<List<String>> hold = waitingInBackground(this::greetings);

    // The thread that is waited for must not wait in turn.
    assertThat(greeting()).isEqualTo("1");
    assertThat(Journal.LINES).containsExactly("opened 1");
    held.close();

    assertThat(change).succeedsWithin(PATIENCE);
    assertThat(call).succeedsWithin(PATIENCE).isEqualTo(serving);
    assertThat(hold).succeedsWithin(PATIENCE).isEqualTo(List.of(serving));
  }

  @Test
  void aRunningCallMayComeBackThroughTheHost() {
    startServer();
    List<Object> inner = new ArrayList<>();
    Journal.DURING_CALL.set(
        () -> {
          Journal.DURING_CALL.set(() -> {});
          inner.add(updateInBackground("2"));
          inner.add(greeting());
        });

    assertThat(greeting()).isEqualTo("1");
    assertThat(inner).endsWith("1");
    awaitGreetings("2");
    // The updating thread was started in a call, and so belongs to the old version until it ends.
    eventually(() -> assertThat(codes()).isEmpty());
  }

  @Test
  void aThreadThatHoldsThePartIsRefusedRatherThanLeftWaitingForItself() {
    startServer();
    try (Handle<List<Greeter>> held = container.live(Greeter.class).hold()) {
      deploy("server.jar", server("2"));
      assertThat(held.get().get(0).greet()).isEqualTo("1");
      assertThat(codes()).containsExactly(ProblemCode.CHANGE_REFUSED);
    }
    catalog.refresh();

    assertThat(greeting()).isEqualTo("2");
  }

  @Test
  void aHoldThatNeverEndsIsCutOffAtTheDrainLimit() throws Exception {
    put("server.jar", server("1"));
    catalog = builder().build();
    container =
        CompositionContainer.builder().catalog(catalog).drainLimit(Duration.ofMillis(50)).build();
    Handle<List<Greeter>> held =
        CompletableFuture.supplyAsync(container.live(Greeter.class)::hold).join();
    try (held) {
      deploy("server.jar", server("2"));

      assertThat(greeting()).isEqualTo("2");
      assertThat(codes()).contains(ProblemCode.DRAIN_LIMIT);
    }
  }

  @Test
  void aVersionThatComesAfterARemovalWaitsForTheOneThatDrains() throws Exception {
    startServer();
    Handle<List<Greeter>> held = container.live(Greeter.class).hold();
    remove("server.jar");
    FutureTask<String> change = updateInBackground("2");
    held.close();

    assertThat(change).succeedsWithin(PATIENCE);
    assertThat(greeting()).isEqualTo("2");
  }

  @Test
  void usersCloseFirstAndOtherPlugInsNoticeNothing() {
    put("server.jar", server("1"));
    put(
        "user.jar",
        Jars.of(
            """
        public class User implements Command, AutoCloseable {
          @Import Greeter server;
          public String run() { return server.greet(); }
          public void close() { Journal.LINES.add("user of " + server.greet() + " closed"); }
        }"""));
    put(
        "other.jar",
        Jars.of(
            """
        @Eager public class Other implements AutoCloseable { public void close() { Journal.LINES.add("other closed"); } }"""));
    start();
    Command user = container.live(Command.class).proxy();
    user.run();
    deploy("server.jar", server("2"));

    assertThat(Journal.LINES)
        .containsExactly("opened 1", "user of 1 closed", "closed 1", "opened 2");
    assertThat(user.run()).isEqualTo("2");
  }

  /** A host part that is given each version. */
  @Export
  static final class Follower {
    @ImportMany(recompose = true)
    volatile List<Greeter> servers = List.of();
  }

  @Test
  void aRecomposedImportGetsTheVersionThatWasStartedAgain() {
    put("server.jar", server("1"));
    start(Follower.class);
    Follower follower = container.get(Follower.class);
    deploy("server.jar", server("2-broken"));

    assertThat(follower.servers).map(Greeter::greet).containsExactly("1");
  }

  @Test
  void noCallFailsThroughGoodAndBadUpdates() {
    startServer();
    Callers callers =
        new Callers(
            4,
            thread -> assertThat(thread % 2 == 0 ? List.of(greeting()) : greetings()).hasSize(1));
    try (callers) {
      for (int version = 2; version <= 30; version++) {
        deploy("server.jar", server(version + (version % 3 == 1 ? "-broken" : "")));
      }
    }

    assertThat(greeting()).isEqualTo("30");
  }

  @Test
  void anExclusiveGuardIsReplacedWithNoCallUncheckedOrFailed() {
    String guard =
        """
        @Exclusive @Intercepts(Greeter.class) public class Guard implements Interceptor, AutoCloseable {
          private volatile boolean closed;
          public Object intercept(Invocation call) throws Throwable {
            if (closed) throw new IllegalStateException("closed");
            return call.pluginId().orElseThrow() + " checked";
          }
          public void close() { closed = true; }
        }""";
    put("hello.jar", Jars.saying("hello"));
    PluginJar jar = Jars.of(guard);
    put("guard.jar", jar);
    start();
    Callers callers = new Callers(3, thread -> assertThat(greeting()).isEqualTo("hello checked"));
    try (callers) {
      for (int version = 1; version <= 10; version++) {
        deploy("guard.jar", jar.id("guard", "" + version));
      }
    }

    assertThat(states()).contains("guard 10 (guard.jar): ACTIVE");
  }

  @Test
  void aRegisteredNameSurvivesItsPredecessorsClose() {
    PluginJar jar =
        Jars.of(
            """
        @Eager @Exclusive public class Name implements AutoCloseable {
          Name() { System.setProperty("exclusive.test.name", "taken"); }
          public void close() { System.clearProperty("exclusive.test.name"); }
        }""");
    put("name.jar", jar.id("name", "1"));
    start();
    deploy("name.jar", jar.id("name", "2"));

    assertThat(states()).containsExactly("name 2 (name.jar): ACTIVE");
    assertThat(System.getProperty("exclusive.test.name")).isEqualTo("taken");
  }

  @Test
  void anEditOfItsSettingsMovesTheServerAndABadOneMovesItBack() throws Exception {
    startServer();
    Path settings =
        Files.createDirectories(temp.resolve("plugins-data")).resolve("server.properties");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Files.writeString(settings, "port=" + taken.getLocalPort());
      catalog.refresh();

      assertThat(Journal.LINES).containsExactly("opened 1", "closed 1", "opened 1");
      assertThat(problems()).contains("server.properties", "The edit was refused");
    }
    catalog.refresh();

    assertThat(codes()).isEmpty();
    try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      assertThat(free.isBound()).isTrue();
    }
  }

  private static PluginJar closing(String members) {
    return Jars.of(
        "@Eager @Exclusive @Export(Greeter.class) public class Job implements Greeter, AutoCloseable { @Import Live<Greeter> self; @Import PluginContext plugin; public String greet() { return plugin.version(); } "
            + members
            + " }");
  }

  @ParameterizedTest
  @ValueSource(strings = {"self.proxy().greet()", "Journal.DURING_CALL.get().run()"})
  void aJobThatCallsItsOwnPartDoesNotHoldUpItsClose(String call) {
    PluginJar jar =
        closing(
            """
      public void close() throws Exception {
        Thread job = new Thread(() -> { try { CALL; } catch (CompositionException closing) { Journal.LINES.add("told"); } });
        job.start();
        job.join();
      }"""
                .replace("CALL", call));
    put("job.jar", jar.id("job", "1"));
    start();
    Journal.DURING_CALL.set(this::greeting);
    deploy("job.jar", jar.id("job", "2"));

    assertThat(Journal.LINES).containsExactly("told");
    assertThat(greeting()).isEqualTo("2");
  }

  @Test
  void noOtherVersionStartsWhileACloseHangs() {
    Semaphore closes = new Semaphore(0);
    Journal.DURING_CALL.set(closes::acquireUninterruptibly);
    PluginJar jar = closing("public void close() { Journal.DURING_CALL.get().run(); }");
    put("job.jar", jar.id("job", "1"));
    catalog = builder().build();
    container = CompositionContainer.builder().catalog(catalog).drainLimit(Duration.ZERO).build();
    deploy("job.jar", jar.id("job", "2"));
    String problems = problems();
    closes.release(2);

    assertThat(problems).contains("change-refused", "close() has not returned");
    assertThat(greeting()).isEqualTo("1");
  }

  @Test
  void anUpdateThatLacksASettingIsTriedAgainWhenThatIsGiven() throws Exception {
    put("server.jar", Jars.greeter("server", "1"));
    start(builder().exclusive("server").watch(Duration.ofMillis(50)));
    greeting();
    put("server.jar", server("2").resource("settings.properties", ""));
    eventually(() -> assertThat(events).contains("HELD_BACK server"));
    Files.writeString(
        Files.createDirectory(temp.resolve("plugins-data")).resolve("server.properties"),
        "port=" + port);

    awaitGreetings("2");
  }
}
