package dev.mortise.tests.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Journal;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.cert.Certificate;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checksums and signatures, with the JDK's own keytool and jarsigner. */
class TrustTest extends HostFixture {
  private static final String PASSWORD = "for-tests";

  private static Certificate trusted;
  private static Path signed;
  private static Path signedByStranger;

  /** Its class tells when it is initialized. */
  private static PluginJar telltale() {
    return Jars.running(
            "return \"hi\";",
            "@Export public class Loud { static { Journal.LINES.add(\"ran\"); } }")
        .resource("data.txt", "data");
  }

  @BeforeAll
  static void sign(@TempDir Path keys) throws Exception {
    Path store = keys.resolve("keys.p12");
    for (String alias : List.of("trusted", "stranger")) {
      // Both claim the same name; only the key tells them apart.
      Fork.run(
          keys,
          "keytool",
          "-J-XX:TieredStopAtLevel=1",
          "-genkeypair",
          "-keyalg",
          "EC",
          "-alias",
          alias,
          "-dname",
          "CN=Acme",
          "-keystore",
          store,
          "-storepass",
          PASSWORD);
      Fork.run(
          keys,
          "jarsigner",
          "-J-XX:TieredStopAtLevel=1",
          "-keystore",
          store,
          "-storepass",
          PASSWORD,
          telltale().writeTo(keys.resolve(alias + ".jar")),
          alias);
    }
    trusted =
        KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()).getCertificate("trusted");
    signed = keys.resolve("trusted.jar");
    signedByStranger = keys.resolve("stranger.jar");
  }

  private static String sha256(byte[] bytes) throws Exception {
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }

  private void putAltered(String name, Consumer<Map<String, byte[]>> alteration)
      throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (ZipFile zip = new ZipFile(signed.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        entries.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    alteration.accept(entries);
    put(name, Jars.stored(entries));
  }

  @Test
  void onlyAFileWithAListedChecksumRunsOrReplacesAnother() throws Exception {
    byte[] listed = Jars.greeter("p", "1").toBytes();
    byte[] other = telltale().toBytes();
    put("p.jar", listed);
    start(builder().trustChecksums(sha256(listed).toUpperCase(Locale.ROOT)));
    put("p.jar", other);
    catalog.refresh();
    assertThat(greetings()).containsExactly("p 1");
    assertThat(problems())
        .isEqualTo(
            "p.jar\n  [untrusted-plugin] Its SHA-256, "
                + sha256(other)
                + ", is not on the host's list.");
    assertThat(Journal.LINES).isEmpty();
  }

  @Test
  void onlyAJarWhoseEveryEntryTheCertificateSignedRuns() throws IOException {
    putAltered("intact.jar", entries -> {});
    put("unsigned.jar", telltale());
    Files.copy(signedByStranger, folder.resolve("stranger.jar"));
    putAltered("added.jar", entries -> entries.put("extra.txt", new byte[1]));
    putAltered("changed.jar", entries -> entries.put("data.txt", new byte[1]));
    putAltered("removed.jar", entries -> entries.remove("data.txt"));
    putAltered(
        "renamed.jar",
        entries ->
            entries.compute(
                JarFile.MANIFEST_NAME,
                (name, bytes) ->
                    ("Plugin-Id: other\r\n" + new String(bytes, UTF_8)).getBytes(UTF_8)));
    Jars.unpack(telltale().entries(), folder.resolve("folder"));
    start(builder().trustSigner(trusted));

    assertThat(states())
        .filteredOn(state -> !state.endsWith("FAILED"))
        .containsExactly("intact (intact.jar): ACTIVE");
    assertThat(greetings()).containsExactly("hi");
    assertThat(codes()).hasSize(7).containsOnly(ProblemCode.UNTRUSTED_PLUGIN);
    assertThat(problems())
        .contains(
            "added.jar\n  [untrusted-plugin] Its entry extra.txt is not signed by a certificate that the host trusts.",
            "removed.jar\n  [untrusted-plugin] Its signed entry data.txt is missing.",
            "folder\n  [untrusted-plugin] It is a folder, which has no checksum or signature; pack it into a jar.");
  }

  @Test
  void eitherAChecksumOrASignatureIsEnough() throws Exception {
    put("a.jar", Jars.greeter("a", "1"));
    Files.copy(signed, folder.resolve("b.jar"));
    start(builder().trustSigner(trusted).trustChecksums(sha256(Jars.greeter("a", "1").toBytes())));
    assertThat(greetings()).containsExactly("a 1", "hi");
  }
}
