package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.jar.JarInputStream;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a host at random moments of its updates; {@code -Dkills=100} gives the full form. */
class KillTest {
  /** Says what serves, and then updates itself for ever: in place, and every other time badly. */
  static final class UpdatingHost {
    public static void main(String[] args) throws Exception {
      Path temp = Path.of(args[0]);
      try (var catalog =
              DirectoryCatalog.builder(temp.resolve("plugins"))
                  .stateFolder(temp.resolve("state"))
                  .workFolder(temp.resolve("work"))
                  .build();
          var container = CompositionContainer.of(catalog)) {
        Greeter greeter = container.live(Greeter.class).proxy();
        int version = Integer.parseInt(greeter.greet());
        System.out.println("started with " + version + ".");
        byte[] server = Files.readAllBytes(temp.resolve("server.jar"));
        for (int round = 0; ; round++) {
          boolean good = round % 2 == 1;
          String next = (version + 1) + (good ? "" : "-broken");
          Files.write(temp.resolve("plugins/server.jar"), withVersion(server, next));
          catalog.refresh();
          version = Integer.parseInt(greeter.greet());
          System.out.println("serves " + version + ".");
        }
      }
    }

    private static byte[] withVersion(byte[] jar, String version) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (JarInputStream in = new JarInputStream(new ByteArrayInputStream(jar))) {
        Manifest manifest = in.getManifest();
        manifest.getMainAttributes().putValue("Plugin-Version", version);
        try (JarOutputStream out = new JarOutputStream(bytes, manifest)) {
          for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
            out.putNextEntry(new ZipEntry(entry.getName()));
            in.transferTo(out);
          }
        }
      }
      return bytes.toByteArray();
    }
  }

  @Test
  void aKilledHostRestartsWithTheOldOrTheNewVersion(@TempDir Path temp) throws Exception {
    int kills = Integer.getInteger("kills", 4);
    Random random = new Random(13);
    Path jar =
        Servers.listening("@Eager @Exclusive", Servers.freePort(), "1")
            .writeTo(temp.resolve("server.jar"));
    Files.copy(jar, Files.createDirectory(temp.resolve("plugins")).resolve("server.jar"));
    Files.createDirectory(temp.resolve("work"));
    int lastSeen = 1;
    int newer = 0;
    for (int run = 0; run <= kills; run++) {
      int rounds = 1 + random.nextInt(3);
      try (Fork host =
          Fork.java(
              temp, Map.of(), "-XX:TieredStopAtLevel=1", UpdatingHost.class.getName(), temp)) {
        // The interval of the looks decides how far into the next update the kill falls.
        Awaitility.await()
            .atMost(HostFixture.PATIENCE)
            .pollInterval(Duration.ofMillis(1 + random.nextInt(80)))
            .until(
                () ->
                    numbers("serves", host.output()).size() >= rounds
                        || host.output().contains("Exception in thread"));
        host.kill();

        String output = host.output();
        assertThat(output).doesNotContain("Exception in thread", "storage-failed");
        int started = numbers("started with", output).get(0);
        assertThat(started).as(output).isBetween(lastSeen, lastSeen + 1);
        newer += started - lastSeen;
        lastSeen = Collections.max(numbers("serves", output));
      }
    }
    System.out.println(
        kills + " kills: " + newer + " restarts with the new version, the others with the old");
  }

  private static List<Integer> numbers(String words, String output) {
    return Pattern.compile(words + " (\\d+)\\.")
        .matcher(output)
        .results()
        .map(match -> Integer.valueOf(match.group(1)))
        .toList();
  }
}
