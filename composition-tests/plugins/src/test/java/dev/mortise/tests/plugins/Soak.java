package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import com.acme.api.Journal;
import dev.mortise.Handle;
import dev.mortise.Live;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginState;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.stream.Stream;

/**
 * Replaces a watched plug-in over and over under load, with a bad update in every tenth round, in a
 * JVM that does nothing else.
 */
final class Soak {
  private static final int THREADS = 8;

  /** What a process could leak. */
  private record Usage(long descriptors, int threads, int copies) {
    static Usage now(Path work) {
      return new Usage(
          ManagementFactory.getOperatingSystemMXBean()
                  instanceof com.sun.management.UnixOperatingSystemMXBean unix
              ? unix.getOpenFileDescriptorCount()
              : 0,
          ManagementFactory.getThreadMXBean().getThreadCount(),
          HostFixture.copiesIn(work).size());
    }
  }

  private final PluginJar jar = PluginJar.ofSource();
  private final List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
  private final Path folder;
  private final Path work;
  private final Semaphore refusals = new Semaphore(0);
  private final LongAccumulator longestCall = new LongAccumulator(Math::max, 0);
  private int version;

  private Soak(Path temp) throws IOException {
    folder = Files.createDirectories(temp.resolve("plugins"));
    work = Files.createDirectories(temp.resolve("copies"));
    jar.resource("plug/Counted.class", Files.readAllBytes(temp.resolve("Counted.class")));
  }

  /** Takes the folder to work in, and the number of replacements. */
  public static void main(String[] args) throws Exception {
    new Soak(Path.of(args[0])).run(Integer.parseInt(args[1]));
  }

  private void run(int replacements) throws Exception {
    int threadsAtStart = Usage.now(work).threads();
    try (var catalog =
            DirectoryCatalog.builder(folder)
                .workFolder(work)
                .watch(Duration.ofMillis(100))
                .build();
        var container = CompositionContainer.of(catalog)) {
      Live<Greeter> live = container.live(Greeter.class);
      catalog.onPluginEvent(
          event -> refusals.release(event.plugin().state() == PluginState.REFUSED ? 1 : 0));
      replace(live);
      HostFixture.eventually(
          () -> assertThat(Usage.now(work).threads()).isEqualTo(threadsAtStart + watcherThreads()));
      // The watcher's polls open descriptors for a moment.
      Usage before =
          Stream.generate(() -> Usage.now(work))
              .limit(2_000)
              .min(Comparator.comparingLong(Usage::descriptors))
              .orElseThrow();

      long start = System.nanoTime();
      int[] newest = new int[THREADS];
      Callers callers =
          new Callers(
              THREADS,
              thread -> {
                long called = System.nanoTime();
                int seen =
                    Integer.parseInt(thread % 2 == 0 ? live.proxy().greet() : greetHeld(live));
                longestCall.accumulate(System.nanoTime() - called);
                if (seen < newest[thread]) {
                  throw new AssertionError("Version " + seen + " came after " + newest[thread]);
                }
                newest[thread] = seen;
              });
      try (callers) {
        for (int i = 0; i < replacements; i++) {
          if (i % 10 == 0) {
            offerBadUpdate(live);
          }
          replace(live);
        }
      }
      double seconds = (System.nanoTime() - start) / 1e9;

      HostFixture.eventually(
          () -> {
            assertThat(catalog.awaitUnloading(Duration.ZERO)).isEmpty();
            Usage after = Usage.now(work);
            assertThat(after).isEqualTo(before);
          });
      assertThat(stillOpen()).containsExactly("" + version);
      System.out.printf(
          Locale.ROOT,
          "Java %d: %d replacements, %d calls, %d loaders collected, %.0f s, longest call %d ms, peak metaspace %d MiB; before and after: %s%n",
          Runtime.version().feature(),
          replacements,
          callers.calls(),
          loaders.stream().filter(loader -> loader.refersTo(null)).count(),
          seconds,
          longestCall.get() / 1_000_000,
          peakMetaspace() >> 20,
          before);
    }
    HostFixture.eventually(
        () -> {
          assertThat(work).isEmptyDirectory();
          assertThat(Usage.now(work).threads()).isEqualTo(threadsAtStart);
        });
  }

  private static List<String> stillOpen() {
    List<String> open = new ArrayList<>();
    for (String line : Journal.LINES) {
      String[] words = line.split(" ", 2);
      assertThat(words[0].equals("opened") ? open.add(words[1]) : open.remove(words[1]))
          .as(line)
          .isTrue();
    }
    return open;
  }

  private void offerBadUpdate(Live<Greeter> live) throws Exception {
    jar.resource("version.txt", "bad " + version)
        .id("p", "bad" + version)
        .writeTo(folder.resolve("p.jar"));
    assertThat(refusals.tryAcquire(HostFixture.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(live.proxy().greet()).isEqualTo("" + version);
  }

  /** Counts Mortise's watcher and the JDK's thread behind it. */
  private static int watcherThreads() {
    return (int)
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().matches("mortise-watcher|FileSystemWatch.*"))
            .count();
  }

  private static String greetHeld(Live<Greeter> live) {
    try (Handle<List<Greeter>> held = live.hold()) {
      if (held.get().size() != 1) {
        throw new AssertionError("A hold saw " + held.get().size() + " versions");
      }
      return held.get().get(0).greet();
    }
  }

  private void replace(Live<Greeter> live) throws Exception {
    String next = "" + ++version;
    CountDownLatch changed = new CountDownLatch(1);
    AutoCloseable listening = live.onChange(changed::countDown);
    try (listening) {
      jar.resource("version.txt", next).id("p", next).writeTo(folder.resolve("p.jar"));
      assertThat(changed.await(HostFixture.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    }
    assertThat(live.proxy().greet()).isEqualTo(next);
    loaders.add(new WeakReference<>(live.all().get(0).getClass().getClassLoader()));
  }

  private static long peakMetaspace() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getName().equals("Metaspace"))
        .mapToLong(pool -> pool.getPeakUsage().getUsed())
        .sum();
  }
}
