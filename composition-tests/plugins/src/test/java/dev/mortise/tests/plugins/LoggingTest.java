package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.Contract;
import dev.mortise.container.CompositionBatch;
import dev.mortise.report.ProblemCode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LocationAwareLogger;

/** What a host is told without asking. */
class LoggingTest extends HostFixture {
  private static final String BARE =
      "@Export class Bare implements Greeter { public String greet() { return null; } }";

  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final PrintStream errBefore = System.err;
  private int levelBefore;

  /** The simple logger has no other way to change its level. */
  private static int setLevel(int level) throws ReflectiveOperationException {
    Object logger = LoggerFactory.getLogger("dev.mortise");
    Field field = logger.getClass().getDeclaredField("currentLogLevel");
    field.setAccessible(true);
    int before = field.getInt(logger);
    field.setInt(logger, level);
    return before;
  }

  @BeforeEach
  void listen() throws ReflectiveOperationException {
    levelBefore = setLevel(LocationAwareLogger.INFO_INT);
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
  }

  @AfterEach
  void stopListening() throws ReflectiveOperationException {
    System.setErr(errBefore);
    setLevel(levelBefore);
  }

  private List<String> takeEntries() {
    List<String> entries =
        Stream.of(
                log.toString(StandardCharsets.UTF_8)
                    .split("\\[[^\\]]*\\] (?=\\w+ dev.mortise)", -1))
            .skip(1)
            .map(entry -> entry.replace(" dev.mortise -", "").strip())
            .toList();
    log.reset();
    return entries;
  }

  @Test
  void eachStartReplacementShadowingAndRemovalIsLoggedOnce() throws IOException {
    put("p-1.jar", Jars.greeter("p", "1"));
    put("q.jar", Jars.dependent("q", "1", "p"));
    start();
    assertThat(takeEntries())
        .containsExactly("INFO Started p 1 (p-1.jar)", "INFO Started q 1 (q.jar)");
    deploy("p-2.jar", Jars.greeter("p", "2"));
    assertThat(takeEntries())
        .containsExactly(
            "INFO Replaced p 1 (p-1.jar) with p 2 (p-2.jar)",
            "INFO Reloaded q 1 (q.jar) with its dependencies",
            "INFO p-1.jar\n  [shadowed-plugin] It is not used, as p-2.jar holds p 2.");
    catalog.disable("q");
    catalog.refresh();
    remove("p-1.jar");
    remove("p-2.jar");
    assertThat(takeEntries())
        .containsExactly("INFO Disabled q 1 (q.jar)", "INFO Stopped p 2 (p-2.jar)");
  }

  @Test
  void aFileThatKeepsItsNameAndVersionIsNamedOnce() throws IOException {
    put("p.jar", Jars.saying("one").id("p", "1"));
    start();
    takeEntries();
    deploy("p.jar", Jars.saying("two").id("p", "1"));
    assertThat(takeEntries()).containsExactly("INFO Replaced p 1 (p.jar) with its new content");
  }

  @Test
  void aVersionThatCameWhileTheHostWasDownIsJustStarted() {
    put("p.jar", Jars.greeter("p", "1"));
    start(builder().stateFolder(work.resolveSibling("state")));
    stop();
    takeEntries();
    put("p.jar", Jars.greeter("p", "2"));
    start(builder().stateFolder(work.resolveSibling("state")));
    assertThat(takeEntries()).containsExactly("INFO Started p 2 (p.jar)");
  }

  @Test
  void anIdCannotForgeALine() {
    put("p.jar", Jars.saying("hi").resource("plugin.properties", "plugin.id=p\\nStarted q"));
    start();
    assertThat(takeEntries()).containsExactly("INFO Started p Started q (p.jar)");
  }

  @Test
  void aRejectionIsLoggedWhenItArisesAndNotAtEachChange() throws IOException {
    start();
    deploy("needy.jar", Jars.of("@Export record Needy(Runnable task) {}"));
    assertThat(takeEntries())
        .filteredOn(entry -> entry.startsWith("WARN"))
        .singleElement()
        .asString()
        .contains("plug.Needy", "needs exactly one Runnable");
    deploy("other.jar", Jars.saying("hi"));
    deploy(
        "task.jar",
        Jars.in(
            "task",
            "@Export(Runnable.class) class Task implements Runnable { public void run() {} }"));
    assertThat(takeEntries()).hasSize(2).allMatch(entry -> entry.startsWith("INFO Started"));
    remove("task.jar");
    assertThat(takeEntries()).anyMatch(entry -> entry.contains("needs exactly one Runnable"));
  }

  @Test
  void ofVeryManyProblemsTheRootCauseIsLoggedAndTheRestCounted() {
    put(
        "chain.jar",
        Jars.of(
            "@Export record P99(Runnable task) {}"
                + IntStream.range(0, 99)
                    .mapToObj(i -> "@Export record P%d(P%d next) {}".formatted(i, i + 1))
                    .collect(Collectors.joining())));
    start();
    List<String> entries = takeEntries();
    assertThat(entries).hasSize(27).last().asString().contains("75 more problems");
    assertThat(entries.get(1)).startsWith("WARN plug.P99");
  }

  @Test
  void aLiveTellsOfAnExportThatArrivesAndMissesIt() {
    put("good.jar", Jars.saying("hi"));
    start();
    assertThat(greetings()).containsExactly("hi");
    takeEntries();
    deploy("bare.jar", Jars.of(BARE));
    assertThat(greetings()).containsExactly("hi");
    assertThat(takeEntries())
        .filteredOn(entry -> entry.startsWith("WARN"))
        .singleElement()
        .asString()
        .contains("[near-miss]", "add @Export(Greeter.class)");
    assertThat(codes()).containsExactly(ProblemCode.NEAR_MISS);
  }

  @Test
  void soDoesAnImportAfterAChangeThatBroughtNoProblem() {
    put("user.jar", Jars.in("user", "@Export record User(Live<Greeter> greeters) {}"));
    start();
    deploy("good.jar", Jars.saying("hi"));
    assertThat(takeEntries()).noneMatch(entry -> entry.startsWith("WARN"));
    deploy("bare.jar", Jars.of(BARE));
    assertThat(takeEntries()).filteredOn(entry -> entry.contains("[near-miss]")).hasSize(1);
  }

  @Test
  void aMissedObjectOfABatchIsLoggedAtTheNextChangeOfPlugins() {
    start();
    assertThat(greetings()).isEmpty();
    container.compose(
        new CompositionBatch().addValue(Contract.of(Greeter.class).named("own"), () -> "hi"));
    deploy("other.jar", Jars.of("@Export class Other {}"));
    assertThat(takeEntries()).filteredOn(entry -> entry.contains("[near-miss]")).hasSize(1);
  }

  @Test
  void anExportIsMissedOnceThePartThatImportedItHasLeft() throws IOException {
    put(
        "bare.jar",
        Jars.of(BARE.replace("@Export", "@Export(name = \"own\", value = Greeter.class)")));
    put(
        "user.jar",
        Jars.in("user", "@Export record User(@Import(name = \"own\") Greeter greeter) {}"));
    start();
    assertThat(greetings()).isEmpty();
    assertThat(takeEntries()).noneMatch(entry -> entry.startsWith("WARN"));
    remove("user.jar");
    assertThat(takeEntries()).filteredOn(entry -> entry.contains("[near-miss]")).hasSize(1);
  }

  @Test
  void anOptionalImportTellsOfAMissOnceItsMatchHasLeft() throws IOException {
    put("user.jar", Jars.in("user", "@Export record User(Optional<Greeter> greeter) {}"));
    put("good.jar", Jars.saying("hi"));
    start();
    deploy("bare.jar", Jars.of(BARE));
    assertThat(takeEntries()).noneMatch(entry -> entry.startsWith("WARN"));
    remove("good.jar");
    assertThat(takeEntries()).filteredOn(entry -> entry.contains("[near-miss]")).hasSize(1);
  }

  @Test
  void anEditOfSettingsIsLoggedWithItsOutcome() throws IOException {
    put(
        "p.jar",
        Jars.of(
                "@Eager class Port { record Settings(int port) {} Port(PluginContext plugin) { plugin.settings(Settings.class); } }")
            .resource("settings.properties", "port=1"));
    Path file = Files.createDirectory(temp.resolve("plugins-data")).resolve("p.properties");
    start();
    takeEntries();
    Files.writeString(file, "port=none");
    catalog.refresh();
    assertThat(takeEntries()).hasSize(2).endsWith("INFO Kept the last good settings of p (p.jar)");
    Files.writeString(file, "port=2");
    catalog.refresh();
    assertThat(takeEntries()).containsExactly("INFO Took the edited settings of p (p.jar)");
  }

  @Test
  void aSettingThatNothingReadsIsLoggedOnce() throws IOException {
    put("p.jar", Jars.greeter("p", "1"));
    Files.writeString(
        Files.createDirectory(temp.resolve("plugins-data")).resolve("p.properties"), "port=1");
    start();
    deploy("q.jar", Jars.greeter("q", "1"));
    assertThat(takeEntries()).filteredOn(entry -> entry.contains("[unused-setting]")).hasSize(1);
  }

  @Test
  void anExportThatCannotBeInterceptedIsLoggedOnce() {
    put(
        "p.jar",
        Jars.of(
            """
        @Export(Thread.class) @NonShared class Worker extends Thread {}
        @Intercepts(Thread.class) class Audit implements Interceptor { public Object intercept(Invocation call) throws Throwable { return call.proceed(); } }
        """));
    start();
    assertThat(container.get(Thread.class)).isNotSameAs(container.get(Thread.class));
    assertThat(takeEntries()).filteredOn(entry -> entry.contains("[not-intercepted]")).hasSize(1);
  }
}
