package dev.mortise.tests.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.internal.index.PartIndex;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jars that were indexed by the first release keep their meaning, and are not scanned. */
class FormatOneTest {
  @TempDir static Path temp;
  private static Path host;
  private static Path plugin;

  @BeforeAll
  static void unpack() throws IOException {
    host = Files.write(temp.resolve("host.jar"), Jars.resource("version-1/host.jar"));
    plugin = Files.createDirectory(temp.resolve("plugins")).resolve("forms.jar");
    Files.write(plugin, Jars.resource("version-1/forms.jar"));
  }

  @Test
  void theStoredIndexSaysWhatItAlwaysSaid() throws IOException {
    Jars.Start start = Jars.start(plugin, host);
    Set<String> lines = new HashSet<>();
    Model.of(start.parts()).forEach((name, own) -> own.forEach(line -> lines.add(name + line)));

    assertThat(start.scanned()).isFalse();
    // The model may gain fields, but those that were there keep their values.
    assertThat(Jars.text("version-1/definitions.txt").lines())
        .hasSizeGreaterThan(1000)
        .filteredOn(line -> !lines.contains(line))
        .isEmpty();
  }

  @Test
  void theWriterStillWritesTheSameBytes() throws IOException {
    byte[] stored = Jars.indexOf(plugin);
    assertThat(
            PartIndex.ownResult(stored, getClass().getClassLoader(), Origin.of("stored")).toBytes())
        .isEqualTo(stored);
  }
}
