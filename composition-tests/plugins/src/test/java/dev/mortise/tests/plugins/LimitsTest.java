package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plug-ins that are too large, or whose entries lead outside. */
class LimitsTest extends HostFixture {
  private void assertOverLimit(String name, String limit) {
    assertThat(problems())
        .isEqualTo(
            name
                + "\n  [plugin-too-large] It has more than "
                + limit
                + ", which is the host's limit.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"../evil.txt", "lib/../../evil.jar", "/evil.txt", "..\\evil.txt", "C:/evil.txt"})
  void anEntryWhosePathLeavesTheArchiveIsRefused(String name) throws IOException {
    put("p.jar", Jars.stored(Map.of(name, new byte[1])));
    start();
    assertThat(problems())
        .isEqualTo(
            "p.jar\n  [damaged-plugin] The path of its entry " + name + " leaves the archive.");
    assertThat(copiesIn(work)).isEmpty();
  }

  @Test
  void aFileOverOneGibibyteIsRefusedUnread() throws IOException {
    try (RandomAccessFile sparse = new RandomAccessFile(folder.resolve("p.jar").toFile(), "rw")) {
      sparse.setLength((1L << 30) + 1);
    }
    start();
    assertOverLimit("p.jar", "1073741824 bytes");
  }

  /** Returns a small zip whose directory claims a size for each of its entries. */
  private static byte[] claiming(int size, Map<String, byte[]> entries) throws IOException {
    ByteBuffer zip = ByteBuffer.wrap(Jars.stored(entries)).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < zip.limit() - 28; at++) {
      if (zip.getInt(at) == 0x02014b50) {
        zip.putInt(at + 24, size);
      }
    }
    return zip.array();
  }

  @Test
  void overFourGibibytesUnpackedIsRefusedUnread() throws IOException {
    put(
        "p.jar",
        claiming(Integer.MAX_VALUE, Map.of("a", new byte[1], "b", new byte[1], "c", new byte[1])));
    start();
    assertOverLimit("p.jar", "4294967296 bytes unpacked");
  }

  @Test
  void anEntryThatIsLongerThanItClaimsIsRefused() throws IOException {
    put("p.jar", claiming(10, Map.of("lib/bomb.jar", new byte[1 << 20])));
    start();
    assertThat(problems()).contains("[damaged-plugin]", "lib/bomb.jar is corrupt");
  }

  @Test
  void overHalfAMillionEntriesAreRefused() throws IOException {
    Map<String, byte[]> entries = new HashMap<>();
    IntStream.rangeClosed(0, 500_000).forEach(i -> entries.put("" + i, new byte[0]));
    put("p.jar", Jars.stored(entries));
    start();
    assertOverLimit("p.jar", "500000 entries");
  }

  @Test
  void theLimitsCanBeSetAndCountNestedLibraries() {
    PluginJar library =
        PluginJar.ofSource()
            .resource("zeros", new byte[100_000])
            .resource("a", "")
            .resource("b", "")
            .resource("c", "");
    put("p.jar", PluginJar.ofSource().resource("lib/a.jar", library.toBytes()));
    Map.of(
            builder().maxBytes(100),
            "100 bytes",
            builder().maxUnpackedBytes(100_010),
            "100010 bytes unpacked",
            builder().maxEntries(6),
            "6 entries")
        .forEach(
            (limited, limit) -> {
              start(limited);
              assertThat(problems()).contains("[plugin-too-large]", "more than " + limit + ",");
              stop();
            });
  }

  @Test
  void aFolderIsHeldToTheLimitsAndRecoversWhenItShrinks() throws IOException {
    Jars.unpack(Jars.saying("hi").entries(), folder.resolve("p"));
    start(builder().maxBytes(50_000));
    put("p/large", new byte[50_000]);
    catalog.refresh();
    assertOverLimit("p", "50000 bytes");
    remove("p/large");
    assertThat(problems()).isEmpty();
  }
}
