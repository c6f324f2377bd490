package dev.mortise.tests.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.testkit.PluginJar;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What fresh JVMs load, and how they share a cache. */
class ColdStartTest {
  private static final String FOUND = "Found [app.folder, app.jar, one, two]";

  @TempDir Path temp;
  private Path cache;
  private Path one;
  private Path two;
  private String hostPath;

  private static PluginJar exporting(String name) {
    return PluginJar.ofSource(
        "package %s; class A { @dev.mortise.Export static CharSequence name = \"%s\"; }"
            .formatted(name, name));
  }

  @BeforeEach
  void writeAnIndexedHostAndPlainPlugins() throws IOException {
    Path folder = temp.resolve("app classes");
    for (Map.Entry<String, byte[]> entry : exporting("app.folder").entries().entrySet()) {
      Files.createDirectories(folder.resolve(entry.getKey()).getParent());
      Files.write(folder.resolve(entry.getKey()), entry.getValue());
    }
    Path jar = exporting("app.jar").writeTo(temp.resolve("the app.jar"));
    hostPath = Jars.indexed(folder) + File.pathSeparator + Jars.indexed(jar);
    one = exporting("one").writeTo(temp.resolve("plugins/one.jar"));
    two = exporting("two").writeTo(temp.resolve("plugins/two.jar"));
    cache = temp.resolve("cache");
  }

  @Test
  void indexedJarsAndFoldersNeverLoadClassGraph() throws Exception {
    Jars.indexed(one);
    Jars.indexed(two);
    assertThat(loadsClassGraph(launch())).isFalse();
    assertThat(cache).doesNotExist();
  }

  @Test
  void processesFillOneCacheTogetherAndTheNextNeedsNoScan() throws Exception {
    List<Run> together = List.of(launch(), launch());
    assertThat(List.of(loadsClassGraph(together.get(0)), loadsClassGraph(together.get(1))))
        .contains(true);
    assertThat(cacheFiles()).hasSize(2).allMatch(file -> file.toString().endsWith(".idx"));
    assertThat(loadsClassGraph(launch())).isFalse();
  }

  @Test
  void theCacheMayBeDamagedDeletedOrUnwritable() throws IOException {
    assertThat(Jars.partsWithCache(one, cache)).hasSize(2);
    List<Path> files = cacheFiles();
    byte[] sound = Files.readAllBytes(files.get(0));
    Files.copy(files.get(1), files.get(0), StandardCopyOption.REPLACE_EXISTING);
    Files.writeString(files.get(1), "garbage");
    assertThat(Jars.partsWithCache(one, cache))
        .map(part -> part.name())
        .containsExactly("one.A", "two.A");
    assertThat(files.get(0)).hasBinaryContent(sound);

    for (Path file : files) {
      Files.delete(file);
    }
    Files.delete(cache);
    assertThat(Jars.partsWithCache(one, cache)).hasSize(2);
    assertThat(cacheFiles()).isEqualTo(files);

    assertThat(Jars.partsWithCache(one, Files.createFile(temp.resolve("a file")))).hasSize(2);
  }

  @Test
  void theCacheGoesByContentAndNotByName() throws IOException {
    Jars.partsWithCache(one, cache);
    Files.move(two, two.resolveSibling("renamed.jar"));
    exporting("three").writeTo(one);
    assertThat(Jars.partsWithCache(one, cache))
        .map(Object::toString)
        .containsExactlyInAnyOrder("three.A (one.jar)", "two.A (renamed.jar)");
    assertThat(cacheFiles()).hasSize(3);
  }

  private List<Path> cacheFiles() throws IOException {
    try (Stream<Path> files = Files.list(cache)) {
      return files.sorted().toList();
    }
  }

  private record Run(Process process, Path output, Path classes) {}

  private Run launch() throws IOException {
    Path folder = Files.createTempDirectory(temp, "run");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xlog:class+load:file=classes.txt",
                "-cp",
                hostPath + File.pathSeparator + System.getProperty("java.class.path"),
                ColdStart.class.getName(),
                one.getParent().toString(),
                cache.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output.txt").toFile())
            .start();
    return new Run(process, folder.resolve("output.txt"), folder.resolve("classes.txt"));
  }

  private static boolean loadsClassGraph(Run run) throws Exception {
    try {
      assertThat(run.process().waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      run.process().destroyForcibly();
    }
    assertThat(run.output()).hasContent(FOUND);
    return Files.readString(run.classes()).contains("io.github.classgraph.");
  }
}
