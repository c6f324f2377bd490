package dev.mortise.internal.archive;

import dev.mortise.internal.index.Fingerprint;
import dev.mortise.internal.logging.Log;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** One open jar of a plug-in, seen as this Java release sees it. */
public final class Jar {
  public static final String MANIFEST = "META-INF/MANIFEST.MF";

  private static final String VERSIONS = "META-INF/versions/";

  /** What is read whole must fit in memory, whatever its entry claims. */
  private static final int LARGEST_READ = 64 << 20;

  private static final int LONGEST_TEXT = 1 << 20;

  public final File file;
  final Fingerprint fingerprint = new Fingerprint();

  /** The names of all entries but folders. */
  public final List<String> names = new ArrayList<>();

  long unpackedBytes;

  /** The highest release whose classes replace or add to the base ones; 0 if none do. */
  int release;

  /** Whether a URL into the jar has been given out. */
  volatile boolean hasUrls;

  private final ZipFile zip;

  /** The entries that stand for other names: those of later releases, and misspelled ones. */
  private final Map<String, String> aliases = new HashMap<>();

  private boolean hasVersions;
  private volatile @Nullable Map<String, String> manifest;

  private Jar(File file, ZipFile zip) {
    this.file = file;
    this.zip = zip;
  }

  static Jar open(File file, Limits limits, long entriesSoFar) throws BadPlugin, IOException {
    ZipEnd.check(file, limits, entriesSoFar);
    ZipFile zip;
    try {
      zip = new ZipFile(file);
    } catch (ZipException maybeLegacyNames) {
      zip = new ZipFile(file, StandardCharsets.ISO_8859_1);
    }
    Jar jar = new Jar(file, zip);
    try {
      limits.checkEntries(entriesSoFar + zip.size());
      jar.list(limits);
      return jar;
    } catch (BadPlugin | IOException | RuntimeException e) {
      zip.close();
      throw e;
    }
  }

  private void list(Limits limits) throws BadPlugin, IOException {
    for (Enumeration<? extends ZipEntry> entries = zip.entries(); entries.hasMoreElements(); ) {
      ZipEntry entry = entries.nextElement();
      String name = entry.getName();
      if (leavesArchive(name)) {
        throw BadPlugin.damaged("The path of its entry " + name + " leaves the archive.");
      }
      long size = entry.getSize();
      unpackedBytes += size;
      if (size < 0 || unpackedBytes < 0 || unpackedBytes > limits.unpackedBytes()) {
        limits.checkUnpacked(-1);
      }
      if (Fingerprint.covers(name)) {
        fingerprint.add(name, entry.getCrc());
      }
      name = respelled(name);
      if (!name.endsWith("/")) {
        names.add(name);
        hasVersions |= name.startsWith(VERSIONS) && !name.endsWith("/module-info.class");
      }
    }
    if (hasVersions && "true".equalsIgnoreCase(manifest().get("multi-release"))) {
      findVersioned();
    }
  }

  /** Some Windows tools write backslashes, and the JDK takes a manifest's name in any case. */
  private String respelled(String name) {
    String proper = name.equalsIgnoreCase(MANIFEST) ? MANIFEST : name.replace('\\', '/');
    if (!proper.equals(name)) {
      aliases.put(proper, name);
    }
    return proper;
  }

  private static boolean leavesArchive(String name) {
    char first = name.isEmpty() ? ' ' : name.charAt(0);
    return first == '/'
        || first == '\\'
        || (name.length() > 1 && name.charAt(1) == ':')
        || (name.contains("..") && ("/" + name.replace('\\', '/') + "/").contains("/../"));
  }

  private void findVersioned() {
    for (int version = 9; version <= Runtime.version().feature(); version++) {
      String prefix = VERSIONS + version + "/";
      for (String name : names) {
        if (name.startsWith(prefix) && !name.endsWith("/module-info.class")) {
          aliases.put(name.substring(prefix.length()), aliases.getOrDefault(name, name));
          release = version;
        }
      }
    }
  }

  /** Returns the names that {@link #find} knows, leaving out the versioned spellings. */
  Collection<String> visibleNames() {
    if (!hasVersions) {
      return names;
    }
    Set<String> visible = new LinkedHashSet<>(names);
    visible.addAll(aliases.keySet());
    visible.removeIf(name -> name.startsWith(VERSIONS));
    return visible;
  }

  /** Returns an entry; null also once the jar is closed. */
  public @Nullable ZipEntry find(String name) {
    try {
      return zip.getEntry(aliases.isEmpty() ? name : aliases.getOrDefault(name, name));
    } catch (IllegalStateException closed) {
      return null;
    }
  }

  InputStream open(ZipEntry entry) throws IOException {
    return zip.getInputStream(entry);
  }

  /** Reads an entry whole, and checks it against its CRC, which the JDK does not. */
  public byte[] read(ZipEntry entry) throws IOException {
    if (entry.getSize() > LARGEST_READ) {
      throw new ZipException("The entry " + entry.getName() + " is too large");
    }
    byte[] bytes = new byte[(int) entry.getSize()];
    try (InputStream in = open(entry)) {
      CRC32 crc = new CRC32();
      crc.update(bytes, 0, in.readNBytes(bytes, 0, bytes.length));
      if (crc.getValue() != entry.getCrc() || in.read() >= 0) {
        throw corrupt(entry);
      }
    }
    return bytes;
  }

  /** Reads a descriptor or a service file, which takes far more memory to parse than to hold. */
  public byte[] readText(ZipEntry entry) throws IOException {
    if (entry.getSize() > LONGEST_TEXT) {
      throw new ZipException("The entry " + entry.getName() + " is too large");
    }
    return read(entry);
  }

  /** Of a long manifest, such as a signed one, only the start holds main attributes. */
  private byte[] readStart(ZipEntry entry) throws IOException {
    if (entry.getSize() <= LONGEST_TEXT) {
      return read(entry);
    }
    try (InputStream in = open(entry)) {
      return in.readNBytes(LONGEST_TEXT);
    }
  }

  /** Copies an entry, never more of it than it claims to have, and checks its CRC. */
  void copy(ZipEntry entry, OutputStream out, byte[] buffer) throws IOException {
    CRC32 crc = new CRC32();
    long left = entry.getSize();
    try (InputStream in = open(entry)) {
      for (int read = in.read(buffer); read >= 0 && left >= 0; read = in.read(buffer)) {
        left -= read;
        crc.update(buffer, 0, read);
        out.write(buffer, 0, read);
      }
    }
    if (left != 0 || crc.getValue() != entry.getCrc()) {
      throw corrupt(entry);
    }
  }

  /** Checks the entries against their CRCs, but for those of some names. */
  void verify(Set<String> checked) throws IOException {
    byte[] buffer = new byte[1 << 14];
    OutputStream nowhere = OutputStream.nullOutputStream();
    for (Enumeration<? extends ZipEntry> entries = zip.entries(); entries.hasMoreElements(); ) {
      ZipEntry entry = entries.nextElement();
      if (!checked.contains(entry.getName())) {
        copy(entry, nowhere, buffer);
      }
    }
  }

  /** Writes the visible entries below a prefix, without it, into a plain jar. */
  void repack(String prefix, Path target) throws IOException {
    byte[] buffer = new byte[1 << 14];
    Set<String> folders = new HashSet<>();
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      out.setLevel(0);
      for (String name : new LinkedHashSet<>(visibleNames())) {
        ZipEntry entry = name.startsWith(prefix) ? find(name) : null;
        if (entry != null) {
          Folders.putEntry(out, name.substring(prefix.length()), folders);
          copy(entry, out, buffer);
        }
      }
    }
  }

  /** Returns the manifest's main attributes, by lower-case name. */
  public Map<String, String> manifest() throws IOException {
    return DescriptorText.normalised(manifestAsWritten());
  }

  public Map<String, String> manifestAsWritten() throws IOException {
    Map<String, String> attributes = manifest;
    if (attributes == null) {
      ZipEntry entry = find(MANIFEST);
      attributes = entry == null ? Map.of() : DescriptorText.manifest(readStart(entry));
      manifest = attributes;
    }
    return attributes;
  }

  private static ZipException corrupt(ZipEntry entry) {
    return new ZipException("The entry " + entry.getName() + " is corrupt");
  }

  void close() {
    Log.unsubscribe(zip);
    if (hasUrls) {
      hasUrls = false;
      ResourceUrls.evict(this);
    }
  }
}
