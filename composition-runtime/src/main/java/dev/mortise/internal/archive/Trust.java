package dev.mortise.internal.archive;

import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.Certificate;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/**
 * What a host requires of a plug-in file: one of some checksums, or a signature by one of some
 * certificates. With neither, it requires nothing.
 */
public record Trust(Set<String> sha256, Set<Certificate> signers) {
  public static final Trust ANY = new Trust(Set.of(), Set.of());

  boolean isRequired() {
    return !sha256.isEmpty() || !signers.isEmpty();
  }

  /** Checks the private copy, whose entries are known to be no longer than they claim. */
  void check(Jar jar) throws BadPlugin, IOException {
    String reason = "";
    if (!sha256.isEmpty()) {
      String actual = jar.archive.sha256();
      if (sha256.contains(actual)) {
        return;
      }
      reason = "Its SHA-256, " + actual + ", is not on the host's list. ";
    }
    if (!signers.isEmpty()) {
      String flaw = flawInSignature(jar);
      if (flaw == null) {
        return;
      }
      reason += flaw;
    }
    throw new BadPlugin(ProblemCode.UNTRUSTED_PLUGIN, reason.strip());
  }

  public static String sha256Of(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      byte[] buffer = new byte[1 << 16];
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        digest.update(buffer, 0, read);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }

  private @Nullable String flawInSignature(Jar file) throws IOException {
    try (JarFile jar = file.openVerifying()) {
      Set<String> names = new HashSet<>();
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (!names.add(entry.getName())) {
          return "It has two entries named " + entry.getName() + ".";
        }
        if (file.zip.find(entry.getName()) == ZipDirectory.ABSENT) {
          return "Its list of entries can be read in two ways.";
        }
        if (entry.isDirectory()
            || entry.getName().matches("(?i)META-INF/[^/]+\\.(SF|RSA|DSA|EC)")) {
          continue;
        }
        if (!readsTheSame(jar, entry, file)) {
          return "Its entry " + entry.getName() + " can be read in two ways.";
        }
        if (!isSignedByTrusted(entry.getCodeSigners())) {
          return "Its entry "
              + entry.getName()
              + " is not signed by a certificate that the host trusts.";
        }
      }
      if (names.size() != file.zip.count) {
        return "Its list of entries can be read in two ways.";
      }
      // An entry that was signed and then taken out would change the plug-in too.
      Set<String> signed =
          jar.getManifest() == null ? Set.of() : jar.getManifest().getEntries().keySet();
      return signed.isEmpty()
          ? "It is not signed."
          : signed.stream()
              .filter(name -> !name.endsWith("/") && !names.contains(name))
              .findFirst()
              .map(name -> "Its signed entry " + name + " is missing.")
              .orElse(null);
    } catch (SecurityException tampered) {
      return "Its signature does not hold: " + tampered.getMessage();
    }
  }

  /** The JDK checks the signature of what it reads, but classes come from Mortise's own reader. */
  private static boolean readsTheSame(JarFile jar, JarEntry entry, Jar file) throws IOException {
    try (InputStream signed = jar.getInputStream(entry);
        InputStream used = file.open(entry)) {
      byte[] piece;
      do {
        piece = signed.readNBytes(1 << 13);
        if (!Arrays.equals(piece, used.readNBytes(1 << 13))) {
          return false;
        }
      } while (piece.length > 0);
      return true;
    }
  }

  /** Only the first certificate of a chain has signed; anyone can append the others. */
  private boolean isSignedByTrusted(CodeSigner @Nullable [] actual) {
    return actual != null
        && Arrays.stream(actual)
            .anyMatch(
                signer -> signers.contains(signer.getSignerCertPath().getCertificates().get(0)));
  }
}
