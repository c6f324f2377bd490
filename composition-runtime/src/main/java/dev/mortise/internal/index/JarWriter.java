package dev.mortise.internal.index;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Writes a jar for the build tools. Equal entries give equal bytes at any time and in any time
 * zone. The file appears whole at {@link #commit}, or not at all.
 */
public final class JarWriter implements Closeable {
  private static final LocalDateTime UNDATED = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final Path target;
  private final Path partial;
  private final ZipOutputStream zip;
  private final Set<String> written = new HashSet<>();

  public JarWriter(Path target) throws IOException {
    this.target = target;
    partial = partialOf(target);
    zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)));
  }

  /** Returns a name beside a file that a watching host ignores. */
  public static Path partialOf(Path file) {
    return file.resolveSibling("." + Long.toHexString(System.nanoTime()) + ".tmp");
  }

  /** Returns whether a jar has a signature, which would not cover what is added to it. */
  public static boolean isSigned(ZipFile jar) {
    return jar.stream().anyMatch(entry -> entry.getName().matches("(?i)META-INF/[^/]+\\.SF"));
  }

  /** Adds an entry, and those of its folders. Of two entries with one name, the first counts. */
  public void add(String name, byte[] bytes) throws IOException {
    for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
      put(name.substring(0, slash + 1), new byte[0]);
    }
    put(name, bytes);
  }

  public void copy(ZipFile source, ZipEntry entry) throws IOException {
    try (InputStream in = source.getInputStream(entry)) {
      byte[] bytes = in.readAllBytes();
      if (Fingerprint.crc(bytes) != entry.getCrc()) {
        throw new IOException("The entry " + entry.getName() + " is corrupt");
      }
      add(entry.getName(), bytes);
    }
  }

  private void put(String name, byte[] bytes) throws IOException {
    if (!written.add(name)) {
      return;
    }
    // Nested jars are compressed already, and Spring Boot reads them only when they are stored.
    zip.putNextEntry(
        name.endsWith(".jar") || name.endsWith("/") ? stored(name, bytes) : undated(name));
    zip.write(bytes);
  }

  /** Returns an entry whose time is the same whenever and wherever it is written. */
  public static ZipEntry undated(String name) {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(UNDATED);
    return entry;
  }

  /** Returns an undated entry for bytes that are to be written uncompressed. */
  public static ZipEntry stored(String name, byte[] bytes) {
    ZipEntry entry = undated(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(bytes.length);
    entry.setCrc(Fingerprint.crc(bytes));
    return entry;
  }

  public void comment(String comment) {
    zip.setComment(comment);
  }

  /** Puts the jar in the place of the target. */
  public void commit() throws IOException {
    zip.close();
    Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    try {
      zip.close();
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
