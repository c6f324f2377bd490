package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command on dumps of a real host. */
class LeaksTest {
  @TempDir static Path temp;

  /** Dumps its heap with the plug-in running, and again when it has left. */
  static final class Host {
    static final List<Object> KEPT = new ArrayList<>();

    private Host() {}

    public static void main(String[] args) throws IOException {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      jvm.dumpHeap(args[0] + "/other.hprof", true);
      try (var plugins = DirectoryCatalog.of(Path.of(args[0], "plugins"));
          var container = CompositionContainer.of(plugins)) {
        KEPT.add(container.get(Runnable.class));
        jvm.dumpHeap(args[0] + "/running.hprof", true);
        plugins.disable("shop");
        jvm.dumpHeap(args[0] + "/left.hprof", true);
      }
    }
  }

  @BeforeAll
  static void dump() throws Exception {
    PluginJar.ofSource(
            "package shop; @dev.mortise.Export(Runnable.class) public class Job implements Runnable { String key = \"the-password\"; public void run() {} }")
        .writeTo(Files.createDirectory(temp.resolve("plugins")).resolve("shop-2.jar"));
    Process host =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Host.class.getName(),
                temp.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(host.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(host.waitFor()).as(output).isZero();
  }

  @Test
  void namesTheHolderOfAPluginThatHasLeftAndShowsProgress() {
    Run run = Run.of("leaks", temp.resolve("left.hprof"));

    assertThat(run.exiting(1))
        .isEqualTo(
            """
            Still loaded: 1 plug-in loader.

            shop-2.jar
              It has left, but is still loaded. It is held strongly, by
                the static field dev.mortise.cli.LeaksTest$Host.KEPT
                java.util.ArrayList.elementData
                an instance of shop.Job
                the class shop.Job
                its loader
              Clear that field when the plug-in stops, or keep a Live or text in it.
            """);
    assertThat(run.err()).containsPattern("\\d0%");
  }

  @Test
  void writesJson() {
    Run run = Run.of("leaks", "--json", temp.resolve("left.hprof"));

    assertThat(List.of("format", "loaders.0.plugin", "loaders.0.hold", "loaders.0.chain.2"))
        .map(run::json)
        .containsExactly("1", "shop", "strong", "an instance of shop.Job");
  }

  @Test
  void aRunningPluginIsNoLeak() {
    assertThat(Run.of("leaks", temp.resolve("running.hprof")).exiting(0))
        .isEqualTo("No plug-in that has left is still loaded.\n");
  }

  private static String errorFor(byte[] dump) throws IOException {
    Run run = Run.of("leaks", Files.write(Files.createTempFile(temp, "bad", ".hprof"), dump));
    assertThat(run.exiting(2)).isEmpty();
    return run.err();
  }

  @Test
  void aFileThatIsNoWholeDumpOfAHostGetsAClearError() throws IOException {
    byte[] whole = Files.readAllBytes(temp.resolve("left.hprof"));

    // The last record, which ends the heap, has nine bytes.
    for (int length : List.of(5, 31, whole.length / 2, whole.length - 9, whole.length - 1)) {
      assertThat(errorFor(Arrays.copyOf(whole, length)))
          .contains("It is truncated", "after " + length + " bytes");
    }
    assertThat(errorFor(new byte[0])).contains("It is empty.");
    assertThat(errorFor(new byte[] {0x1f, (byte) 0x8b, 8})).contains("gunzip");
    assertThat(errorFor("Thread dump".getBytes(StandardCharsets.UTF_8))).contains("no heap dump");
    assertThat(errorFor(Files.readAllBytes(temp.resolve("other.hprof"))))
        .contains("has not used Mortise");
  }

  @Test
  void aDamagedDumpEndsInAnAnswerOrAnErrorButNoStackTrace() throws IOException {
    byte[] whole = Files.readAllBytes(temp.resolve("left.hprof"));
    Random random = new Random(14);

    for (int round = 0; round < 12; round++) {
      byte[] damaged = whole.clone();
      for (int i = 0; i < 5; i++) {
        damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      }
      Run run = Run.of("leaks", Files.write(Files.createTempFile(temp, "bad", ".hprof"), damaged));
      assertThat(run.err()).doesNotContain("\tat ");
      assertThat(run.out() + run.err()).containsAnyOf("loaded", "cannot be used");
    }
  }
}
