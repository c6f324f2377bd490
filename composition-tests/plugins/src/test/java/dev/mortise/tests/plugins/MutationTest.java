package dev.mortise.tests.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.plugin.PluginState;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

/** Seeded damage to a valid plug-in; {@code -Dmutations} and {@code -Dseed} try more. */
class MutationTest extends HostFixture {
  private static final List<String> ODD_VALUES =
      List.of(
          "",
          " ",
          "@",
          "?",
          ",,,",
          "a@",
          "a@[",
          "a@(,)",
          "a@^",
          "a@~.",
          "a@1..*",
          "a@||",
          "\0",
          "\\u12",
          "${project.version}",
          "../../x",
          "victim",
          "-",
          "9".repeat(5_000),
          "a@1" + ".*".repeat(4_000),
          "a,".repeat(4_000),
          "x".repeat(2_000_000));
  private static final List<String> KEYS =
      List.of(
          "Plugin-Id",
          "Plugin-Version",
          "Plugin-Dependencies",
          "Plugin-Requires",
          "Plugin-Format",
          "Multi-Release",
          "Class-Path",
          "Name");

  private static final int MUTATIONS = Integer.getInteger("mutations", 80);

  private final Random random = new Random(Long.getLong("seed", 4));

  private static PluginJar valid() {
    return Jars.of(
            """
            @Export(value = Runnable.class, priority = 2) @ExportMetadata(key = "k", value = "v")
            public class Victim implements Runnable {
              @ImportMany List<Lazy<Greeter>> greeters;
              @ImportingConstructor Victim(Optional<Comparable<String>> order) {}
              @OnImportsSatisfied void ready() {}
              public void run() {}
            }
            public class Served implements Runnable { public void run() {} }
            """)
        .id("victim", "1.0")
        .resource(
            "plugin.properties",
            "plugin.requires=[1,2)\nplugin.dependencies=healthy@>=1 & <2, other?")
        .resource("META-INF/services/java.lang.Runnable", "plug.Served")
        .resource("lib/library.jar", PluginJar.ofSource().resource("text", "text").toBytes());
  }

  private byte[] damaged(byte[] bytes) {
    if (random.nextInt(4) == 0) {
      return Arrays.copyOf(bytes, random.nextInt(bytes.length));
    }
    byte[] copy = bytes.clone();
    for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
      int at = random.nextInt(copy.length);
      copy[at] = (byte) (copy[at] ^ (1 << random.nextInt(8)));
    }
    return copy;
  }

  private <T> T anyOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private byte[] mutant(PluginJar valid) throws IOException {
    Map<String, byte[]> entries = valid.entries();
    switch (random.nextInt(4)) {
      case 0 -> {
        return damaged(valid.toBytes());
      }
      case 1 ->
          entries.compute(anyOf(List.copyOf(entries.keySet())), (name, bytes) -> damaged(bytes));
      case 2 -> entries.compute("plug/Victim.class", (name, bytes) -> damaged(bytes));
      default ->
          entries.put(
              anyOf(List.of(JarFile.MANIFEST_NAME, "plugin.properties")),
              (anyOf(KEYS) + ": " + anyOf(ODD_VALUES) + "\n").getBytes(UTF_8));
    }
    return Jars.stored(entries);
  }

  @Test
  void aMutantWorksOrIsReportedAndHarmsNeitherTheWatcherNorAHealthyPlugin() throws IOException {
    put("healthy.jar", Jars.greeter("healthy", "1"));
    start(builder().services(Runnable.class).hostVersion("1.5").watch());
    Greeter healthy = container.get(Greeter.class);
    PluginJar valid = valid();
    Set<PluginState> outcomes = new HashSet<>();
    for (int round = 0; round < MUTATIONS; round++) {
      String name = "m" + round + ".jar";
      Files.move(Files.write(temp.resolve(name), mutant(valid)), folder.resolve(name));
      eventually(
          () -> assertThat(catalog.plugins()).anyMatch(plugin -> plugin.file().endsWith(name)));
      catalog.plugins().forEach(plugin -> outcomes.add(plugin.state()));

      boolean works = !container.getAll(Runnable.class).isEmpty();
      assertThat(works || problems().contains(name)).as("%s: %s", name, states()).isTrue();
      assertThat(problems()).as(name).doesNotContain("the container\n", work.toString());
      assertThat(container.get(Greeter.class)).as(name).isSameAs(healthy);
      remove(name);
    }
    assertThat(outcomes).contains(PluginState.ACTIVE, PluginState.FAILED, PluginState.WAITING);
    assertThat(states()).containsExactly("healthy 1 (healthy.jar): ACTIVE");
    assertThat(healthy.greet()).isEqualTo("healthy 1");
  }

  @Test
  void mutantsThatAreThereAtTheStartHarmNoHealthyPlugin() throws IOException {
    PluginJar valid = valid();
    for (int round = 0; round < MUTATIONS / 5; round++) {
      put("healthy.jar", Jars.greeter("healthy", "1"));
      put("mutant.jar", mutant(valid));
      start(builder().services(Runnable.class));
      assertThat(greetings()).containsExactly("healthy 1");
      assertThat(!container.getAll(Runnable.class).isEmpty() || problems().contains("mutant.jar"))
          .as("round %d", round)
          .isTrue();
      stop();
    }
  }
}
