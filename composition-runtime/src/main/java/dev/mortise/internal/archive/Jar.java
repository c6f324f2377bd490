package dev.mortise.internal.archive;

import dev.mortise.internal.index.Fingerprint;
import dev.mortise.internal.logging.Log;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** One open jar of a plug-in, seen as this Java release sees it. */
public final class Jar {
  public static final String MANIFEST = "META-INF/MANIFEST.MF";

  private static final String VERSIONS = "META-INF/versions/";

  /** What is read whole must fit in memory, whatever its entry claims. */
  private static final int LARGEST_READ = 64 << 20;

  private static final int LONGEST_TEXT = 1 << 20;

  /** What a byte takes of the heap, at worst: to hold and look at, and as parsed text or parts. */
  private static final int HEAP_TO_HOLD = 4;

  private static final int HEAP_TO_PARSE = 40;
  private static final int HEAP_PER_MANIFEST_BYTE = 8;

  /** Its file, which for a library is written only when {@link #unpacked} is asked for it. */
  public final File file;

  /** Its entry in the plug-in if it is a library, or else "". */
  public final String library;

  final PluginArchive archive;

  /** The names of all entries but folders and plainly named classes. */
  public final List<String> otherNames = new ArrayList<>();

  /** The highest release whose classes replace or add to the base ones; 0 if none do. */
  int release;

  /** Of a library: its checked CRC and its fingerprint, by which copies of it are known. */
  long digest;

  /** Whether a URL into the jar has been given out. */
  volatile boolean hasUrls;

  final ZipDirectory zip;

  /** The entries that stand for other names: those of later releases, and misspelled ones. */
  private final Map<String, String> aliases = new HashMap<>();

  private final Fingerprint ofOthers = new Fingerprint();
  private boolean hasVersions;
  private boolean signed;
  private volatile boolean closed;
  private volatile @Nullable Map<String, String> manifest;
  private volatile @Nullable Map<String, String> normalised;
  private volatile Map<String, Map<String, String>> packageSections = Map.of();
  private @Nullable JarFile verifying;

  Jar(
      PluginArchive archive,
      File file,
      String library,
      ZipDirectory zip,
      Limits limits,
      Usage usage)
      throws BadPlugin, IOException {
    this.archive = archive;
    this.file = file;
    this.library = library;
    this.zip = zip;
    limits.checkEntries(usage.entries + zip.count);
    usage.entries += zip.count - zip.others.size();
    usage.unpackedBytes += zip.sizeOfPlainClasses;
    limits.checkUnpacked(usage.unpackedBytes);
    for (int entry : zip.others) {
      list(entry, limits, usage);
    }
    if (hasVersions && "true".equalsIgnoreCase(manifest().get("multi-release"))) {
      findVersioned();
    }
  }

  private void list(int entry, Limits limits, Usage usage) throws BadPlugin, IOException {
    long size = zip.size(entry);
    usage.unpackedBytes += size;
    limits.checkUnpacked(size < 0 ? size : usage.unpackedBytes);
    String name = zip.name(entry);
    if (leavesArchive(name)) {
      throw BadPlugin.damaged("The path of its entry " + name + " leaves the archive.");
    }
    if (Fingerprint.covers(name)) {
      ofOthers.add(name.hashCode(), zip.crc(entry));
    }
    name = respelled(name);
    if (name.equals(MANIFEST)) {
      usage.heap += Math.min(size, LONGEST_TEXT) * HEAP_PER_MANIFEST_BYTE;
      Limits.checkHeap(usage.heap, "its manifests");
    }
    if (!name.endsWith("/")) {
      usage.entries++;
      signed |= name.endsWith(".SF") && name.startsWith("META-INF/");
      otherNames.add(name);
      hasVersions |= name.startsWith(VERSIONS) && !name.endsWith("/module-info.class");
    }
  }

  long fingerprint() {
    return zip.ofPlainClasses.value() + ofOthers.value();
  }

  /** Returns the names of all entries but folders. It makes them anew. */
  public List<String> names() {
    List<String> names = new ArrayList<>(otherNames);
    for (int entry = 0; entry < zip.count; entry++) {
      if (zip.isPlainClass(entry)) {
        names.add(zip.name(entry));
      }
    }
    return names;
  }

  /** Returns whether it has any entry that is not among the other names. */
  public boolean hasPlainClass() {
    return zip.count > zip.others.size();
  }

  /** Returns the class that an entry holds, for this Java release, or null. */
  @Nullable String classNameAt(int entry) {
    String name = withSlashes(zip.name(entry));
    String base =
        name.startsWith(VERSIONS) ? name.substring(name.indexOf('/', VERSIONS.length()) + 1) : name;
    return base.equals(name) || indexOf(base) == entry ? Layout.classNameOf(base) : null;
  }

  /** Some Windows tools write backslashes, and the JDK takes a manifest's name in any case. */
  private String respelled(String name) {
    String proper = name.equalsIgnoreCase(MANIFEST) ? MANIFEST : withSlashes(name);
    if (!proper.equals(name)) {
      aliases.put(proper, name);
    }
    return proper;
  }

  /** Searching is quicker than replacing nothing. */
  private static String withSlashes(String name) {
    return name.indexOf('\\') < 0 ? name : name.replace('\\', '/');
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
      for (String name : otherNames) {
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
      return names();
    }
    Set<String> visible = new LinkedHashSet<>(names());
    visible.addAll(aliases.keySet());
    visible.removeIf(name -> name.startsWith(VERSIONS));
    return visible;
  }

  private int indexOf(String name) {
    return closed
        ? ZipDirectory.ABSENT
        : zip.find(aliases.isEmpty() ? name : aliases.getOrDefault(name, name));
  }

  public boolean has(String name) {
    return indexOf(name) != ZipDirectory.ABSENT;
  }

  /** Returns an entry's name and size; null also once the jar is closed. */
  public @Nullable ZipEntry find(String name) {
    int index = indexOf(name);
    if (index == ZipDirectory.ABSENT) {
      return null;
    }
    ZipEntry entry = new ZipEntry(zip.name(index));
    entry.setSize(zip.size(index));
    entry.setCrc(zip.crc(index));
    return entry;
  }

  /** Returns its file, having written that if need be and if it can be. */
  public File unpacked() {
    archive.provide(this);
    return file;
  }

  EntryStream open(ZipEntry entry) throws IOException {
    return EntryStream.of(zip, zip.find(entry.getName()));
  }

  /** Returns the size of an entry that may be read whole. */
  int checkedSize(int entry) throws ZipException {
    long size = zip.size(entry);
    if (size > LARGEST_READ) {
      throw new ZipException("The entry " + zip.name(entry) + " is too large");
    }
    if (size * HEAP_TO_HOLD > LONGEST_TEXT) {
      Limits.checkHeap(size * HEAP_TO_HOLD, "its entry " + zip.name(entry));
    }
    return (int) size;
  }

  /** Returns an entry's content, or null if there is none or the jar is closed. */
  public byte @Nullable [] read(String name) throws IOException {
    int index = indexOf(name);
    return index == ZipDirectory.ABSENT ? null : read(index);
  }

  private byte[] read(ZipEntry entry) throws IOException {
    return read(zip.find(entry.getName()));
  }

  private byte[] read(int index) throws IOException {
    byte[] bytes = new byte[checkedSize(index)];
    try (InputStream in = EntryStream.of(zip, index)) {
      in.readNBytes(bytes, 0, bytes.length);
    }
    return bytes;
  }

  /** Reads a descriptor or a service file, which takes far more memory to parse than to hold. */
  public byte[] readText(ZipEntry entry) throws IOException {
    if (entry.getSize() > LONGEST_TEXT) {
      throw new ZipException("The entry " + entry.getName() + " is too large");
    }
    return readToParse(entry);
  }

  byte[] readToParse(ZipEntry entry) throws IOException {
    Limits.checkHeap(entry.getSize() * HEAP_TO_PARSE, "its entry " + entry.getName());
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

  void copy(ZipEntry entry, OutputStream out, byte[] buffer) throws IOException {
    try (InputStream in = open(entry)) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        out.write(buffer, 0, read);
      }
    }
  }

  /**
   * Writes the visible entries below a prefix, without it, as a plain jar.
   *
   * @param whole whether to include the libraries and class folders there
   */
  void repack(String prefix, OutputStream target, boolean whole) throws IOException {
    byte[] buffer = new byte[1 << 14];
    Set<String> folders = new HashSet<>();
    try (ZipOutputStream out = new ZipOutputStream(target)) {
      out.setLevel(0);
      for (String name : new LinkedHashSet<>(visibleNames())) {
        ZipEntry entry = name.startsWith(prefix) ? find(name) : null;
        String inner = entry == null ? "" : name.substring(prefix.length());
        if (entry != null
            && (whole || !(Layout.isLibrary(inner) || Layout.classFolderOf(inner) != null))) {
          Folders.putEntry(out, inner, folders);
          copy(entry, out, buffer);
        }
      }
    }
  }

  /** Returns the manifest's main attributes, by lower-case name. */
  public Map<String, String> manifest() throws IOException {
    Map<String, String> attributes = normalised;
    if (attributes == null) {
      attributes = DescriptorText.normalised(manifestAsWritten());
      normalised = attributes;
    }
    return attributes;
  }

  /** Returns the main attributes with those of a package's own section over them. */
  public Map<String, String> manifestOf(String packageName) throws IOException {
    Map<String, String> attributes = manifest();
    Map<String, String> section = packageSections.get(packageName);
    if (section != null) {
      attributes = new HashMap<>(attributes);
      attributes.putAll(section);
    }
    return attributes;
  }

  public Map<String, String> manifestAsWritten() throws IOException {
    Map<String, String> attributes = manifest;
    if (attributes == null) {
      ZipEntry entry = find(MANIFEST);
      byte[] bytes = entry == null ? new byte[0] : readStart(entry);
      attributes = DescriptorText.manifest(bytes);
      packageSections = DescriptorText.packageSections(bytes);
      manifest = attributes;
    }
    return attributes;
  }

  public boolean isSigned() {
    return signed;
  }

  /** Opens the jar as the JDK verifies it, which keeps a digest for each entry. */
  JarFile openVerifying() throws IOException {
    long bytes = 0;
    for (String name : otherNames) {
      ZipEntry entry = name.matches("(?i)META-INF/[^/]+\\.(MF|SF|RSA|DSA|EC)") ? find(name) : null;
      bytes += entry == null ? 0 : entry.getSize();
    }
    Limits.checkHeap(bytes * HEAP_PER_MANIFEST_BYTE, "its signature");
    return new JarFile(unpacked(), true);
  }

  /** Returns the same, kept open until this jar is closed. */
  synchronized JarFile verifying() throws IOException {
    verifying = verifying != null ? verifying : openVerifying();
    return verifying;
  }

  synchronized void close() {
    closed = true;
    Log.unsubscribe(zip.file);
    if (verifying != null) {
      Log.unsubscribe(verifying);
    }
    if (hasUrls) {
      hasUrls = false;
      ResourceUrls.evict(this);
    }
  }
}
