package dev.mortise.internal.archive;

import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The private copy of a plug-in, as a list of plain jars. It is shared by the catalog and by each
 * loader made from it, and deleted when the last of them lets go.
 */
public final class PluginArchive {
  /** Sets apart the indexes that were written when fewer places were searched for classes. */
  private static final long WIDER_LAYOUT = 1L << 40;

  /** In the order of search: nested classes, the file itself, its libraries. */
  public final List<Jar> jars = new ArrayList<>();

  /** What is wrong with the files that are named as libraries, but are left out. */
  public final List<BadPlugin> skipped = new ArrayList<>(0);

  public final PrivateFolder folder;
  private final PrivateCopy copy;
  private final boolean ofFolder;

  /** The files made from the copy, each with the library or the folder of classes that it holds. */
  private final Map<Path, String> unpacked = new LinkedHashMap<>();

  private final AtomicInteger users = new AtomicInteger(1);
  private @Nullable Jar outer;
  private @Nullable Jar root;
  private String top = "";
  private boolean widerLayout;

  private boolean trusted;
  private volatile @Nullable String sha256;
  private @Nullable ClassLinks links;
  private boolean closed;
  private final Usage usage = new Usage();

  private PluginArchive(PrivateFolder folder, boolean ofFolder) throws IOException {
    this.folder = folder;
    this.ofFolder = ofFolder;
    copy = new PrivateCopy(folder);
    folder.archives.add(this);
  }

  /** Copies a file or folder. The caller opens the result, and releases it in any case. */
  public static PluginArchive copyOf(
      Path source, BasicFileAttributes attributes, PrivateFolder folder, Limits limits, Trust trust)
      throws BadPlugin, IOException {
    return copyOf(source, attributes, null, folder, limits, trust);
  }

  /** The same; of a folder whose files are listed, just those. */
  public static PluginArchive copyOf(
      Path source,
      BasicFileAttributes attributes,
      @Nullable Folders listed,
      PrivateFolder folder,
      Limits limits,
      Trust trust)
      throws BadPlugin, IOException {
    if (attributes.isDirectory() && trust.isRequired()) {
      throw new BadPlugin(
          ProblemCode.UNTRUSTED_PLUGIN,
          "It is a folder, which has no checksum or signature; pack it into a jar.");
    }
    if (attributes.isOther()) {
      throw BadPlugin.damaged("It is neither a file nor a folder.");
    }
    PluginArchive archive = new PluginArchive(folder, attributes.isDirectory());
    try {
      if (attributes.isDirectory()) {
        try (OutputStream out = WorkFile.open(archive.copy.path, folder)) {
          (listed != null ? listed : Folders.list(source, limits)).pack(out);
        }
      } else {
        limits.checkBytes(attributes.size());
        archive.copy.fillFrom(source, attributes.size(), limits);
      }
      return archive;
    } catch (BadPlugin | IOException | RuntimeException | Error e) {
      archive.release();
      throw e;
    }
  }

  /** Returns the copy; of a folder, a zip. */
  public Path file() {
    if (!copy.path.toFile().exists()) {
      restore(Set.of());
    }
    return copy.path;
  }

  public boolean hasSameContentAs(PluginArchive other) throws IOException {
    return Arrays.equals(copy.tail(), other.copy.tail()) && hasSameContentAs(other.copy.path);
  }

  public boolean hasSameContentAs(Path file) throws IOException {
    return Files.exists(file()) && Files.mismatch(copy.path, file) < 0;
  }

  /** Checks the copy and unpacks what is nested in it. No class has been defined from it yet. */
  public synchronized void open(Limits limits, Trust trust) throws BadPlugin, IOException {
    Jar whole = open(copy.path, "", copy.content, 0, copy.content.length(), limits, usage);
    outer = whole;
    if (trust.isRequired()) {
      Survey.of(List.of(whole), false);
      trust.check(whole);
      trusted = true;
    }
    top = ofFolder ? "" : Layout.topFolderOf(whole);
    Set<String> classFolders = new TreeSet<>();
    Set<String> libraries = new TreeSet<>();
    Set<String> deeper = new TreeSet<>();
    for (String entry : top.isEmpty() ? whole.otherNames : whole.names()) {
      String name = entry.startsWith(top) ? entry.substring(top.length()) : "";
      if (Layout.isLibrary(name)) {
        (Layout.isPlainlyPlaced(name) ? libraries : deeper).add(name);
      } else if (Layout.classFolderOf(name) != null) {
        classFolders.add(Layout.classFolderOf(name));
      }
    }
    widerLayout = !top.isEmpty() || !deeper.isEmpty();
    limits.checkLibraries(libraries.size() + deeper.size());
    for (String classFolder : classFolders) {
      jars.add(unpack(classFolder, limits));
    }
    root = top.isEmpty() ? whole : unpack("", limits);
    jars.add(root);
    for (String library : libraries) {
      jars.add(unpack(library, limits));
    }
    for (String library : deeper) {
      try {
        jars.add(unpack(library, limits));
      } catch (BadPlugin bad) {
        // Down there it may be a test's fixture or other data.
        if (bad.code != ProblemCode.DAMAGED_PLUGIN) {
          throw bad;
        }
        skipped.add(bad);
      }
    }
  }

  private Jar open(
      Path file,
      String library,
      RandomAccessFile in,
      long start,
      long length,
      Limits limits,
      Usage used)
      throws BadPlugin, IOException {
    return new Jar(
        this,
        file.toFile(),
        library,
        new ZipDirectory(in, new ZipEnd(in, start, length, limits, used)),
        limits,
        used);
  }

  private Jar unpack(String place, Limits limits) throws BadPlugin, IOException {
    if (!Layout.isLibrary(place)) {
      // Its entries were counted as the outer jar's.
      return openUnpacked(place, "", limits, new Usage());
    }
    try {
      Jar whole = Objects.requireNonNull(outer);
      ZipEntry entry = Objects.requireNonNull(whole.find(top + place));
      int index = whole.zip.find(entry.getName());
      Jar library =
          whole.zip.isStored(index)
              ? openInPlace(place, index, limits)
              : openUnpacked(place, place, limits, usage);
      library.digest = library.fingerprint() + entry.getCrc();
      return library;
    } catch (BadPlugin bad) {
      throw bad.inLibrary(place);
    } catch (ZipException corrupt) {
      throw BadPlugin.unreadable(corrupt).inLibrary(place);
    }
  }

  /** A library that is not compressed is read where it lies. */
  private Jar openInPlace(String library, int entry, Limits limits) throws BadPlugin, IOException {
    try (EntryStream in = new EntryStream(Objects.requireNonNull(outer).zip, 0).moveTo(entry)) {
      long start = in.position();
      in.verify(copy.buffer());
      copy.checkedRanges.put(start, in.position());
      return open(
          folder.newFile(), library, copy.content, start, in.position() - start, limits, usage);
    }
  }

  private Jar openUnpacked(String place, String library, Limits limits, Usage used)
      throws BadPlugin, IOException {
    Path file = folder.newFile();
    unpacked.put(file, place);
    write(place, file);
    RandomAccessFile in = new RandomAccessFile(file.toFile(), "r");
    try {
      return open(file, library, in, 0, in.length(), limits, used);
    } catch (BadPlugin | IOException | RuntimeException | Error e) {
      in.close();
      throw e;
    }
  }

  /** Sees to it that a jar has a file of its own, which is what URLs name. */
  void provide(Jar jar) {
    if (!jar.file.exists()) {
      synchronized (this) {
        if (!jar.library.isEmpty()) {
          unpacked.put(jar.file.toPath(), jar.library);
        }
        restore(Set.of());
      }
    }
  }

  private void write(String place, Path file) throws IOException {
    Jar whole = Objects.requireNonNull(outer);
    try (OutputStream out = WorkFile.open(file, folder)) {
      if (Layout.isLibrary(place)) {
        whole.copy(Objects.requireNonNull(whole.find(top + place)), out, copy.buffer());
      } else {
        whole.repack(top + place, out, !place.isEmpty());
      }
    }
  }

  /** Puts back the files that are gone, which some are known not to be. */
  synchronized void restore(Set<String> present) {
    if (closed || root == null) {
      return;
    }
    try {
      if (isLost(copy.path, present)) {
        putBack(copy.path, null);
      }
      for (Map.Entry<Path, String> each : unpacked.entrySet()) {
        if (isLost(each.getKey(), present)) {
          putBack(each.getKey(), each.getValue());
        }
      }
    } catch (IOException e) {
      folder.cannotRestore(e);
    }
  }

  private static boolean isLost(Path file, Set<String> present) {
    return !present.contains(file.toFile().getName()) && !Files.exists(file);
  }

  private void putBack(Path file, @Nullable String place) throws IOException {
    Path partial = folder.newFileBeside(file);
    try {
      if (place != null) {
        write(place, partial);
      } else {
        try (OutputStream out = WorkFile.open(partial, folder)) {
          copy.copyRange(0, copy.content.length(), out);
        }
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      PrivateFolder.deleteFile(partial.toFile());
    }
  }

  /**
   * Reads every entry and checks it against its CRC. That also serves the scan, if one is likely.
   */
  public void verify() throws IOException {
    boolean indexed = Objects.requireNonNull(outer).has(PartIndex.PATH);
    ClassLinks found = Survey.of(jars, !indexed);
    links = indexed ? null : found;
  }

  /** Verifies likewise, unless that has just been done, and returns the links of its classes. */
  public ClassLinks takeLinks(CommonLibraries common) throws IOException {
    ClassLinks known = links;
    links = null;
    return known != null ? known : common.survey(jars);
  }

  /** Returns whether the host requires trust, which this has. */
  public boolean isTrusted() {
    return trusted;
  }

  /** Returns the CRC of the bytes that no CRC in the fingerprint has been checked against. */
  public synchronized long checksum() throws IOException {
    return copy.checksum();
  }

  /** Returns the SHA-256 of the copy, which trust, the scan cache and the state folder all use. */
  public String sha256() throws IOException {
    String known = sha256;
    if (known == null) {
      known = Trust.sha256Of(file());
      sha256 = known;
    }
    return known;
  }

  public Jar root() {
    return Objects.requireNonNull(root);
  }

  /** Returns what an index must carry to describe these classes on this Java release. */
  public long fingerprint() {
    int release = 0;
    for (Jar jar : jars) {
      release = Math.max(release, jar.release);
    }
    return Objects.requireNonNull(outer).fingerprint() + release + (widerLayout ? WIDER_LAYOUT : 0);
  }

  /** Returns the stored index of parts, or null if there is none. */
  public byte @Nullable [] index() throws IOException {
    Jar jar = top.isEmpty() ? jarWith(PartIndex.PATH) : outer;
    ZipEntry entry = jar == null ? null : jar.find(PartIndex.PATH);
    return jar == null || entry == null ? null : jar.readToParse(entry);
  }

  public @Nullable Jar jarWith(String entryName) {
    for (int i = 0; i < jars.size(); i++) {
      if (jars.get(i).has(entryName)) {
        return jars.get(i);
      }
    }
    return null;
  }

  /** Returns the first entry of a name, or null if there is none. */
  public byte @Nullable [] read(String entryName) throws IOException {
    Jar jar = jarWith(entryName);
    return jar == null ? null : jar.read(entryName);
  }

  /** Returns whether a name is among the {@link #classNames}. */
  public boolean hasClass(String name) {
    String entry = TypeRef.entryOf(name);
    return jarWith(entry) != null && Layout.classNameOf(entry) != null;
  }

  public Set<String> classNames() {
    List<String> names = new ArrayList<>();
    for (Jar jar : jars) {
      for (String entry : jar.visibleNames()) {
        String name = Layout.classNameOf(entry);
        if (name != null) {
          names.add(name);
        }
      }
    }
    Collections.sort(names);
    return new LinkedHashSet<>(names);
  }

  public void retain() {
    users.incrementAndGet();
  }

  public void release() {
    if (users.decrementAndGet() == 0) {
      close();
    }
  }

  /** Closes and deletes the copy, whoever still uses it. */
  public synchronized void close() {
    closed = true;
    folder.archives.remove(this);
    for (Jar jar : jars) {
      jar.close();
    }
    if (outer != null) {
      outer.close();
    }
    copy.delete();
    for (Path file : unpacked.keySet()) {
      PrivateFolder.deleteFile(file.toFile());
    }
  }
}
