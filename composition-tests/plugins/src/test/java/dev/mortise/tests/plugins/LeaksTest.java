package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import com.acme.api.Journal;
import dev.mortise.container.CompositionContainer;
import dev.mortise.leaks.Leaks;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import java.io.File;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** What holds a plug-in is named, from a dump of a JVM of its own, whose heap is small. */
class LeaksTest extends HostFixture {
  /** Holds each plug-in in the way that its id says. */
  static final class HoldingHost {
    static final Map<String, Object> CACHE = new HashMap<>();

    @SuppressWarnings("JdkObsolete") // its links make a long chain
    static final List<Object> QUEUE = Collections.synchronizedList(new java.util.LinkedList<>());

    static final ScheduledExecutorService POOL = Executors.newSingleThreadScheduledExecutor();
    static final List<Object> WEAK = new ArrayList<>();
    static final List<Object> SOFT = new ArrayList<>();

    private HoldingHost() {}

    public static void main(String[] args) throws InterruptedException {
      try (var plugins = DirectoryCatalog.of(Path.of(args[0]));
          var other = DirectoryCatalog.of(Path.of(args[0]))) {
        holdAll(plugins);
        if (args.length == 1) {
          holdAll(other);
        }
        Leaks.explain(plugins, Duration.ZERO)
            .forEach(problem -> System.out.println(problem.subject() + " " + problem.message()));
        System.out.println(
            "files "
                + List.of(
                    new File(System.getProperty("java.io.tmpdir"))
                        .list((parent, name) -> name.contains("leaks"))));
      } finally {
        POOL.shutdownNow();
      }
    }

    private static void holdAll(DirectoryCatalog plugins) {
      List<String> ids = plugins.plugins().stream().map(PluginInfo::id).toList();
      ids.forEach(plugins::disable);
      try (var host = CompositionContainer.of(plugins)) {
        for (String id : ids) {
          plugins.enable(id);
          host.live(Greeter.class).proxy().greet();
          hold(id, host.get(Greeter.class));
          plugins.disable(id);
        }
      }
    }

    private static void hold(String id, Object part) {
      switch (id) {
        case "both" -> {
          SOFT.add(new SoftReference<>(part));
          QUEUE.addAll(Collections.nCopies(50_000, ""));
          QUEUE.add(part);
          QUEUE.addAll(Collections.nCopies(50_000, ""));
        }
        case "class" -> CACHE.put("the-password" + CACHE.size(), part.getClass());
        case "task" -> {
          var unused = POOL.schedule(((Greeter) part)::greet, 1, TimeUnit.DAYS);
        }
        case "soft" -> SOFT.add(new SoftReference<>(part));
        case "weak" -> WEAK.add(new WeakReference<>(part));
        default -> {}
      }
    }
  }

  private List<String> explain(Object... more) throws Exception {
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                "-Xmx64m",
                "-XX:TieredStopAtLevel=1",
                "-XX:SoftRefLRUPolicyMSPerMB=100000",
                "-Djava.io.tmpdir=" + temp,
                HoldingHost.class.getName(),
                folder));
    arguments.addAll(List.of(more));
    try (Fork host = Fork.java(temp, Map.of(), arguments.toArray())) {
      return host.finish(PATIENCE).lines().toList();
    }
  }

  @Test
  void aScheduledTaskIsNotTakenForTheMethodThatWaitsForIt() throws Exception {
    put("task.jar", Jars.saying("hi"));

    assertThat(explain("alone"))
        .anyMatch(
            line -> line.startsWith("task.jar") && line.contains("Cancel that scheduled task"));
  }

  @Test
  void eachLoaderOfOneCatalogGetsItsChainItsHoldAndItsRemedy() throws Exception {
    for (String id : List.of("both", "class", "soft", "weak")) {
      put(id + ".jar", Jars.saying("the-password"));
    }
    put(
        "thread.jar",
        Jars.running(
            "var thread = new Thread(Runner::idle, \"poller\"); thread.setDaemon(true); thread.start(); return \"\"; } finally {} } static void idle() { try { while (true) java.util.concurrent.locks.LockSupport.park();",
            ""));
    put(
        "value.jar",
        Jars.running(
            "return \"\" + new ClassValue<Object>() { protected Object computeValue(Class<?> type) { return this; } }.get(String.class);",
            ""));
    String host = HoldingHost.class.getName();

    List<String> lines = explain();

    assertThat(lines)
        .hasSize(6)
        .noneMatch(line -> line.contains("the-password"))
        .endsWith("files []");
    assertThat(lines.get(0))
        .startsWith("both.jar")
        .contains("held strongly", host + ".QUEUE", "LinkedList$Node.item")
        .hasSizeLessThan(700);
    assertThat(lines.get(1))
        .isEqualTo(
            "class.jar It has left, but is still loaded. It is held strongly, by the static field "
                + host
                + ".CACHE -> java.util.HashMap.table -> java.util.HashMap$Node.value -> the class plug.Hello -> its loader. Clear that field when the plug-in stops, or keep a Live or text in it.");
    assertThat(lines.get(2))
        .startsWith("soft.jar")
        .contains("held only softly", "SoftReference.referent -> an instance of plug.Hello");
    assertThat(lines.get(3))
        .startsWith("thread.jar")
        .contains("the thread \"poller\"", "Stop that thread");
    assertThat(lines.get(4))
        .startsWith("value.jar")
        .contains("what a dump leaves out", "ClassValue");
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void aVirtualThreadIsNamedWithAndWithoutADump() throws Exception {
    put(
        "p.jar",
        Jars.running(
            """
            Runnable job = () -> { while (!Journal.LINES.contains("end")) java.util.concurrent.locks.LockSupport.parkNanos(20_000_000); };
            ((Thread) Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, job)).setName("poller");
            return "";
            """,
            ""));
    assertThat(explain("alone").get(0)).contains("the virtual thread \"poller\"");

    start();
    greeting();
    catalog.disable("p");
    try {
      eventually(
          () ->
              assertThat(catalog.awaitUnloading(Duration.ZERO).toString())
                  .contains("These threads belong to it: poller (virtual)"));
    } finally {
      Journal.LINES.add("end");
    }
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
  }

  @Test
  void whereNoDumpCanBeWrittenTheLoaderIsStillReportedWithTheReason() throws Exception {
    put("class.jar", Jars.saying("hi"));
    Path blocked = Files.createFile(temp.resolve("blocked"));

    try (Fork host =
        Fork.java(
            temp,
            Map.of(),
            "-Djava.io.tmpdir=" + blocked,
            NoTempHost.class.getName(),
            folder,
            work)) {
      assertThat(host.finish(PATIENCE))
          .contains("still loaded", "no heap dump could be taken", "blocked");
    }
  }

  /** Has its private copies elsewhere than in the temporary folder. */
  static final class NoTempHost {
    private NoTempHost() {}

    public static void main(String[] args) throws InterruptedException {
      try (var plugins =
          DirectoryCatalog.builder(Path.of(args[0])).workFolder(Path.of(args[1])).build()) {
        HoldingHost.holdAll(plugins);
        System.out.print(Leaks.explain(plugins, Duration.ZERO));
      }
    }
  }
}
