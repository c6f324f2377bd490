package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.testkit.PluginJar;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@link Soak}; {@code -Dsoak=10000} gives its full form. */
class SoakTest {
  @ParameterizedTest(name = "exclusive: {0}")
  @ValueSource(booleans = {false, true})
  void replacementsUnderLoadFailNoCallAndLeakNothing(boolean exclusive, @TempDir Path temp)
      throws Exception {
    int replacements = Integer.getInteger("soak", 40);
    // So many methods that 1,000 leaked versions would not fit in the metaspace.
    String ballast =
        IntStream.range(0, 1_500)
            .mapToObj(i -> "int m" + i + "() { return " + i + "; }")
            .collect(Collectors.joining("\n"));
    PluginJar jar =
        Jars.of(
            (exclusive ? "@Exclusive " : "")
                + """
        @Export(Greeter.class) public class Counted implements Greeter, AutoCloseable {
          private final String version;
          private final java.net.ServerSocket socket;
          private volatile boolean closed;
          public Counted() throws Exception {
            try (var in = Counted.class.getResourceAsStream("/version.txt")) { version = new String(in.readAllBytes(), "UTF-8"); }
            if (version.startsWith("bad")) throw new IllegalStateException("a bad update");
            socket = new java.net.ServerSocket(Integer.getInteger("port"), 1, java.net.InetAddress.getByName("127.0.0.1"));
            Journal.LINES.add("opened " + version);
          }
          public String greet() {
            Thread.yield();
            if (closed) throw new IllegalStateException("A call reached " + version + " after it was closed");
            return version;
          }
          public void close() throws Exception { closed = true; socket.close(); Journal.LINES.add("closed " + version); }
        """
                + ballast
                + "}");
    Files.write(temp.resolve("Counted.class"), jar.entries().get("plug/Counted.class"));

    try (Fork soak =
        Fork.java(
            temp,
            Map.of(),
            "-XX:MaxMetaspaceSize=128m",
            "-Dport=" + (exclusive ? Servers.freePort() : 0),
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
            Soak.class.getName(),
            temp,
            replacements)) {
      String figures = soak.finish(Duration.ofSeconds(180 + replacements));
      System.out.print(figures);
      assertThat(figures).hasLineCount(1).contains(" " + replacements + " loaders collected");
    }
  }
}
