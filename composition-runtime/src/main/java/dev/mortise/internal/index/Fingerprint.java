package dev.mortise.internal.index;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Enumeration;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A digest of the names and CRCs of a jar's classes and nested jars, in any order. */
public final class Fingerprint {
  private long value;

  /** Returns whether an entry of this name counts. */
  public static boolean covers(String entryName) {
    return (entryName.endsWith(".class") && !entryName.endsWith("module-info.class"))
        || isJar(entryName);
  }

  public static boolean isJar(String entryName) {
    return entryName.regionMatches(true, entryName.length() - 4, ".jar", 0, 4);
  }

  public void add(int hashOfName, long crc) {
    long mixed = ((long) hashOfName << 32 ^ crc) * 0x9e3779b97f4a7c15L;
    value += (mixed ^ (mixed >>> 29)) * 0xbf58476d1ce4e5b9L;
  }

  /**
   * An index covers nested jars, which a class path does not see, and cannot tell which versioned
   * classes it sees. Either spoils the fingerprint, so that such a jar is scanned.
   */
  private void addFromClassPath(String entryName, long crc) {
    boolean plain = entryName.endsWith(".class") && !entryName.startsWith("META-INF/versions/");
    add(entryName.hashCode(), plain ? crc : ~crc);
  }

  public long value() {
    return value;
  }

  /** Returns the fingerprint of a jar on a class path. */
  public static long of(ZipFile jar) {
    Fingerprint fingerprint = new Fingerprint();
    for (Enumeration<? extends ZipEntry> entries = jar.entries(); entries.hasMoreElements(); ) {
      ZipEntry entry = entries.nextElement();
      if (covers(entry.getName())) {
        fingerprint.addFromClassPath(entry.getName(), entry.getCrc());
      }
    }
    return fingerprint.value;
  }

  /** Returns what a jar of the folder would have. */
  public static long ofFolder(File folder) throws IOException {
    Fingerprint fingerprint = new Fingerprint();
    fingerprint.addFolder(folder, "");
    return fingerprint.value;
  }

  private void addFolder(File folder, String prefix) throws IOException {
    String[] names = folder.list();
    if (names == null) {
      throw new IOException("Cannot list " + folder);
    }
    for (String name : names) {
      File file = new File(folder, name);
      if (covers(name) && file.isFile()) {
        try (InputStream in = new FileInputStream(file)) {
          addFromClassPath(prefix + name, crc(in.readAllBytes()));
        }
      } else if (file.isDirectory()) {
        addFolder(file, prefix + name + "/");
      }
    }
  }

  static long crc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length);
    return crc.getValue();
  }
}
