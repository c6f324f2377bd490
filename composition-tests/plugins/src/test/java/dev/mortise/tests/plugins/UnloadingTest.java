package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.api.Greeter;
import dev.mortise.CompositionException;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** After a plug-in has left, nothing of Mortise's or the JDK's keeps its loader. */
class UnloadingTest extends HostFixture {
  /** The loader of the plug-in's class that was found last, to check the report independently. */
  private WeakReference<ClassLoader> loader;

  private void startWith(PluginJar jar, Class<?>... hostParts) {
    put(
        "p.jar",
        jar.source(
            Jars.unit(
                "plug", "@Export(Cloneable.class) public class Marker implements Cloneable {}")));
    start(hostParts);
    loader = new WeakReference<>(container.get(Cloneable.class).getClass().getClassLoader());
  }

  private void assertUnloads() throws Exception {
    remove("p.jar");
    assertThat(catalog.awaitUnloading(Duration.ofSeconds(15))).isEmpty();
    assertThat(loader.refersTo(null)).isTrue();
    assertThat(copiesIn(work)).isEmpty();
  }

  @Test
  void aKeptReportOfWhatAPluginThrewDoesNotKeepIt() throws Exception {
    startWith(
        Jars.of(
            """
        class Own extends RuntimeException {}
        @Export(Greeter.class) public class Fails implements Greeter { public Fails() { throw new Own(); } public String greet() { return ""; } }
        @Export(Greeter.class) public class Closes implements Greeter, AutoCloseable { public String greet() { return "hi"; } public void close() { throw new Own(); } }
        """));
    assertThat(greetings()).containsExactly("hi");
    CompositionReport report = container.report();
    List<PluginInfo> plugins = catalog.plugins();
    assertUnloads();
    assertThat(report.toString()).contains("plug.Own");
    assertThat(plugins).hasSize(1);
  }

  /** A host part that outlives the plug-in. */
  @Export
  static final class Follower {
    @ImportMany(recompose = true)
    volatile List<Greeter> greeters;

    @ImportMany(recompose = true)
    volatile List<Lazy<Greeter>> lazy;

    @Import Live<Greeter> live;
  }

  /** A view of metadata. */
  public interface Tagged {
    Class<?> kind();
  }

  @Test
  void noCacheHandleProxyOrThreadLocalOfABusyHostKeepsIt() throws Exception {
    startWith(
        Jars.of(
            """
            @MetadataAnnotation @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @interface Tag { Class<?> kind(); }
            @Export @NonShared public class Piece {}
            @Export(Greeter.class) @Tag(kind = Piece.class) public class Whole implements Greeter {
              @Import ExportFactory<Piece> pieces;
              @Import Live<Piece> live;
              @ImportingConstructor Whole(Piece piece) {}
              public String greet() { try (Handle<Piece> piece = pieces.create()) { return "pieces " + live.all().size(); } }
            }
            @Export(Runnable.class) @NonShared public class Fresh implements Runnable {
              @ImportingConstructor public Fresh(Piece piece) {}
              public void run() {}
            }
            """),
        Follower.class);
    Follower follower = container.get(Follower.class);
    Greeter proxy = follower.live.proxy();
    // Often enough for the container and the JDK to generate code for these paths.
    for (int i = 0; i < 20_000; i++) {
      proxy.greet();
      container.get(Runnable.class).run();
    }
    assertThat(follower.lazy.get(0).metadata().as(Tagged.class).kind().getName())
        .isEqualTo("plug.Piece");
    assertUnloads();
    assertThat(follower.greeters).isEmpty();
    assertThatThrownBy(proxy::greet).isInstanceOf(CompositionException.class);
  }

  @Test
  void aThreadOfMortisesThatAPluginCausesToStartDoesNotKeepIt() throws Exception {
    startWith(
        Jars.of(
            """
        @Export(java.util.function.Consumer.class) public class Caller implements java.util.function.Consumer<Runnable> {
          static final InheritableThreadLocal<Object> LOCAL = new InheritableThreadLocal<>();
          public void accept(Runnable host) { LOCAL.set(this); try { host.run(); } finally { LOCAL.remove(); } }
        }"""));

    List<DirectoryCatalog> opened = new ArrayList<>();
    callFromPlugin(() -> opened.add(DirectoryCatalog.watching(temp.resolve("other"))));

    try {
      assertUnloads();
    } finally {
      opened.forEach(DirectoryCatalog::close);
    }
  }

  @SuppressWarnings("unchecked") // the plug-in's one export takes a Runnable
  private void callFromPlugin(Runnable host) {
    ((Consumer<Runnable>) container.live(Consumer.class).proxy()).accept(host);
  }

  @Test
  void theTimerOfCompletableFutureDoesNotKeepThePluginThatStartedIt() throws Exception {
    put(
        "p.jar",
        Jars.running(
            "return new java.util.concurrent.CompletableFuture<String>().completeOnTimeout(\"timed\", 1, java.util.concurrent.TimeUnit.MILLISECONDS).get();",
            ""));
    try (Fork host =
        Fork.java(
            temp, Map.of(), "-XX:TieredStopAtLevel=1", GreetAndUnload.class.getName(), folder)) {
      assertThat(host.finish(PATIENCE)).isEqualTo("timed []");
    }
  }

  /** A host in whose JVM the plug-in is the first to need the timer. */
  static final class GreetAndUnload {
    private GreetAndUnload() {}

    public static void main(String[] args) throws InterruptedException {
      try (var plugins = DirectoryCatalog.of(Path.of(args[0]));
          var host = CompositionContainer.of(plugins)) {
        String greeting = host.live(Greeter.class).proxy().greet();
        plugins.disable("p");
        System.out.print(greeting + " " + plugins.awaitUnloading(Duration.ofSeconds(15)));
      }
    }
  }

  @Test
  void aRegisteredJdbcDriverDoesNotKeepIt() throws Exception {
    startWith(
        Jars.running(
            """
        java.sql.DriverManager.registerDriver((java.sql.Driver) java.lang.reflect.Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {java.sql.Driver.class}, (proxy, method, arguments) -> "own"));
        return "" + Collections.list(java.sql.DriverManager.getDrivers());
        """,
            ""));
    assertThat(greeting()).contains("own");
    assertUnloads();
  }

  @Test
  void theIntrospectorAndResourceBundlesDoNotKeepIt() throws Exception {
    startWith(
        Jars.running(
            """
            return java.beans.Introspector.getBeanInfo(Bean.class).getPropertyDescriptors()[0].getReadMethod().getName()
                + ResourceBundle.getBundle("plug.Texts").getString("key");
            """,
            """
            public class Bean { public Bean getBean() { return this; } }
            public class Texts extends ListResourceBundle { protected Object[][] getContents() { return new Object[][] {{"key", "!"}}; } }
            """));
    assertThat(greeting()).isEqualTo("getBean!");
    assertUnloads();
  }

  @Test
  void theGeneratedMethodsOfARecordDoNotKeepIt() throws Exception {
    startWith(
        Jars.running(
            """
        Outer outer = new Outer(new Inner(1), "x");
        return outer + " " + outer.equals(new Outer(new Inner(1), "x")) + " " + (outer.hashCode() == outer.hashCode());
        """,
            "record Inner(int n) {} record Outer(Inner inner, String text) {}"));
    assertThat(greeting()).isEqualTo("Outer[inner=Inner[n=1], text=x] true true");
    assertUnloads();
  }

  @Test
  void aRefusedVersionIsUnloadedToo() throws Exception {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    greeting();
    deploy("p.jar", Jars.greeter("p", "broken"));
    assertThat(catalog.awaitUnloading(Duration.ofSeconds(15))).isEmpty();
    assertThat(codes()).contains(ProblemCode.CHANGE_REFUSED);
  }

  @Test
  void aSurvivorIsReportedWithItsThreadsUntilTheyEnd() throws Exception {
    startWith(
        Jars.running(
            """
        Thread thread = new Thread(() -> { while (!Thread.interrupted()) java.util.concurrent.locks.LockSupport.park(); }, "forgotten");
        thread.setDaemon(true);
        thread.start();
        return "";
        """,
            ""));
    greeting();
    remove("p.jar");
    assertThat(problems())
        .isEqualTo(
            "p.jar\n  [loader-retained] It has left, but is still loaded. These threads belong to it: forgotten. Stop them when its parts are closed.");
    interrupt("forgotten");
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
    assertThat(problems()).isEmpty();
  }

  private static void interrupt(String name) {
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals(name))
        .forEach(Thread::interrupt);
  }

  @Test
  void aSurvivorThatTheHostKeepsIsReportedOnceACollectionWasAskedFor() throws Exception {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    Greeter kept = container.get(Greeter.class);
    remove("p.jar");
    assertThat(problems()).isEmpty();
    assertThat(catalog.awaitUnloading(Duration.ZERO))
        .singleElement()
        .asString()
        .startsWith("p.jar\n  [loader-retained] It has left, but is still loaded. No ")
        .contains(
            Runtime.version().feature() < 21 ? "No thread belongs to it." : "a virtual one may")
        .endsWith("Leaks.explain, of the artifact composition-leaks, names what holds it.");
    assertThatThrownBy(kept::greet).hasMessage("closed");
  }
}
