package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cache that is on by default, in JVMs that have a temporary folder of their own. */
@DisabledOnOs(OS.WINDOWS)
class ScanCacheTest extends HostFixture {
  /** Prints what runs and its problems. A second argument is "off", or a trusted checksum. */
  static final class Host {
    private Host() {}

    public static void main(String[] args) {
      var builder =
          DirectoryCatalog.builder(Path.of(args[0])).workFolder(Path.of(args[0] + "-work"));
      if (args.length > 1) {
        builder = args[1].equals("off") ? builder.noCache() : builder.trustChecksums(args[1]);
      }
      try (var plugins = builder.build();
          var host = CompositionContainer.of(plugins)) {
        host.getAll(Greeter.class).forEach(greeter -> System.out.println("> " + greeter.greet()));
        host.report().problems().forEach(problem -> System.out.println("> " + problem.code().id()));
      }
    }
  }

  private Path temporary;
  private Path cache;

  @BeforeEach
  void makePlugin() throws IOException {
    temporary = Files.createDirectory(temp.resolve("tmp"));
    cache = temporary.resolve("mortise-cache-some_one");
    put("p.jar", Jars.stored(Jars.saying("hi").entries()));
  }

  /**
   * Returns the host's lines, with "scanned" if it used ClassGraph and "warned" if it spoke of the
   * cache.
   */
  private List<String> run(Object... more) throws Exception {
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-verbose:class",
                "-Duser.name=some/one",
                "-Djava.io.tmpdir=" + temporary,
                Host.class.getName(),
                folder));
    arguments.addAll(List.of(more));
    try (Fork host = Fork.java(temp, Map.of(), arguments.toArray())) {
      return host.finish(PATIENCE)
          .lines()
          .map(
              line ->
                  line.contains("io.github.classgraph.ClassGraph ")
                      ? "> scanned"
                      : line.contains("scan cache") ? "> warned" : line)
          .filter(line -> line.startsWith("> "))
          .map(line -> line.substring(2))
          .toList();
    }
  }

  private List<Path> entries() throws IOException {
    try (Stream<Path> files = Files.list(cache)) {
      return files.toList();
    }
  }

  @Test
  void theSecondStartDoesNotScanUnlessItIsTurnedOff() throws Exception {
    assertThat(run("off")).containsExactly("scanned", "hi");
    assertThat(temporary).isEmptyDirectory();
    assertThat(run()).containsExactly("scanned", "hi");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(cache)))
        .isEqualTo("rwx------");
    assertThat(run()).containsExactly("hi");
    assertThat(run("off")).containsExactly("scanned", "hi");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFolderThatIsOpenToOthersOrALinkIsNeitherReadNorWritten(boolean link) throws Exception {
    run();
    if (link) {
      Files.createSymbolicLink(cache, Files.move(cache, temp.resolve("elsewhere")));
    } else {
      Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwx-w----"));
    }
    List<Path> before = entries();
    put("q.jar", Jars.running("return \"new\";", ""));

    assertThat(run()).containsExactly("warned", "scanned", "hi", "new");
    assertThat(entries()).isEqualTo(before);
    Files.delete(folder.resolve("q.jar"));
    assertThat(run()).contains("scanned");
  }

  @Test
  void aHostRunsQuietlyWhereNothingCanBeWritten() throws Exception {
    temporary = Files.createFile(temp.resolve("no folder"));

    assertThat(run()).containsExactly("scanned", "hi");
  }

  @Test
  void theEntriesThatWereUsedLongestAgoGoWhenItIsTooLargeOrHasTooMany() throws Exception {
    run();
    Path used = entries().get(0);
    for (int i = 0; i < 4_200; i++) {
      assertThat(
              Files.createFile(cache.resolve(i + ".idx"))
                  .toFile()
                  .setLastModified(2_000_000 + i * 1_000L))
          .isTrue();
    }
    Path large = cache.resolve("large.idx");
    try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw")) {
      file.setLength(65 << 20);
    }
    assertThat(large.toFile().setLastModified(2_500_500) && used.toFile().setLastModified(1_000))
        .isTrue();
    put("q.jar", Jars.running("return \"new\";", ""));

    run();

    assertThat(entries()).hasSize(4_200 - 501 + 2).contains(used).doesNotContain(large);
    for (int i = 0; i < 1_000; i++) {
      Files.createFile(cache.resolve("more" + i + ".idx"));
    }
    put("q.jar", Jars.running("return \"newer\";", ""));
    run();
    assertThat(entries()).hasSize(4_096);
  }

  @Test
  void itLetsNothingPastTheTrustSettings() throws Exception {
    String checksum =
        HexFormat.of()
            .formatHex(
                MessageDigest.getInstance("SHA-256")
                    .digest(Files.readAllBytes(folder.resolve("p.jar"))));
    run();

    assertThat(run("0".repeat(64))).containsExactly("untrusted-plugin");
    assertThat(run(checksum))
        .as("an entry that a host without trust left")
        .containsExactly("scanned", "hi");
    assertThat(run(checksum)).containsExactly("hi");
  }

  @Test
  void anAnnotationThatAClassOfTheHostGainsIsNotMissed() throws Exception {
    String types =
        "@InheritedExport(Greeter.class) @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) public @interface Offered {} %s public interface Polite extends Greeter {}";
    put(
        "p.jar",
        Jars.of("class Hello implements api.Polite { public String greet() { return \"\"; } }")
            .compiledAgainst(Jars.in("api", types.formatted(""))));
    List<Integer> parts = new ArrayList<>();
    for (String mark : List.of("", "@Offered")) {
      URL jar =
          Jars.in("api", types.formatted(mark))
              .writeTo(temp.resolve("host" + mark + ".jar"))
              .toUri()
              .toURL();
      try (URLClassLoader host = new URLClassLoader(new URL[] {jar}, getClass().getClassLoader());
          DirectoryCatalog plugins = builder().hostLoader(host).build()) {
        parts.add(plugins.parts().size());
      }
    }

    assertThat(parts).containsExactly(0, 1);
  }

  @Test
  void aDamagedCopyOfAJarThatIsKnownIsReported() throws Exception {
    run();
    String bytes = Files.readString(folder.resolve("p.jar"), StandardCharsets.ISO_8859_1);
    Files.writeString(
        folder.resolve("p.jar"),
        bytes.replace("no licence", "no license"),
        StandardCharsets.ISO_8859_1);

    assertThat(run()).containsExactly("damaged-plugin");
  }
}
