package dev.mortise.internal.archive;

import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.logging.Log;
import dev.mortise.report.ProblemCode;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32;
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
  private final Path copy;

  /** Stays open, so that the copy can be put back when a cleaner has deleted it. */
  private final RandomAccessFile content;

  private final boolean ofFolder;

  /** The files made from the copy, each with the library or the folder of classes that it holds. */
  private final Map<Path, String> unpacked = new LinkedHashMap<>();

  private final AtomicInteger users = new AtomicInteger(1);
  private @Nullable Jar outer;
  private @Nullable Jar root;
  private String top = "";
  private boolean widerLayout;
  private boolean verified;
  private boolean trusted;
  private final CRC32 checksum = new CRC32();
  private boolean closed;
  private final Usage usage = new Usage();

  private PluginArchive(PrivateFolder folder, boolean ofFolder) throws IOException {
    this.folder = folder;
    this.ofFolder = ofFolder;
    copy = folder.newFile();
    try {
      content = new RandomAccessFile(copy.toFile(), "rw");
    } catch (IOException e) {
      throw folder.unusable(e);
    }
    folder.archives.add(this);
  }

  /** Copies a file or folder. The caller opens the result, and releases it in any case. */
  public static PluginArchive copyOf(
      Path source, BasicFileAttributes attributes, PrivateFolder folder, Limits limits, Trust trust)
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
        try (OutputStream out = WorkFile.open(archive.copy, folder)) {
          Folders.pack(source, out, limits);
        }
      } else {
        limits.checkBytes(attributes.size());
        archive.fillFrom(source, attributes.size(), limits);
      }
      return archive;
    } catch (BadPlugin | IOException | RuntimeException | Error e) {
      archive.release();
      throw e;
    }
  }

  /** Not Files.copy, which on Windows passes on "read-only", and so makes the copy undeletable. */
  private void fillFrom(Path source, long size, Limits limits) throws BadPlugin, IOException {
    byte[] buffer = new byte[(int) Math.min(size + 1, 1 << 18)];
    long copied = 0;
    try (InputStream in = Files.newInputStream(source)) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        copied += read;
        limits.checkBytes(copied);
        checksum.update(buffer, 0, read);
        try {
          content.write(buffer, 0, read);
        } catch (IOException e) {
          throw folder.unusable(e);
        }
      }
    }
  }

  /** Returns the copy; of a folder, a zip. */
  public Path file() {
    restoreIfLost(copy.toFile());
    return copy;
  }

  public boolean hasSameContentAs(PluginArchive other) throws IOException {
    return hasSameContentAs(other.copy);
  }

  public boolean hasSameContentAs(Path file) throws IOException {
    return Files.exists(file()) && Files.mismatch(copy, file) < 0;
  }

  /** Checks the copy and unpacks what is nested in it. No class has been defined from it yet. */
  public synchronized void open(Limits limits, Trust trust) throws BadPlugin, IOException {
    Jar whole = Jar.open(this, copy.toFile(), "", limits, usage);
    outer = whole;
    if (trust.isRequired()) {
      whole.verify(Set.of());
      trust.check(whole);
      trusted = true;
    }
    top = ofFolder ? "" : Layout.topFolderOf(whole);
    Set<String> classFolders = new TreeSet<>();
    Set<String> libraries = new TreeSet<>();
    Set<String> deeper = new TreeSet<>();
    for (String entry : whole.names) {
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

  private Jar unpack(String place, Limits limits) throws BadPlugin, IOException {
    Path file = folder.newFile();
    unpacked.put(file, place);
    write(place, file);
    if (!Layout.isLibrary(place)) {
      // Its entries were counted as the outer jar's.
      return Jar.open(this, file.toFile(), "", limits, new Usage());
    }
    try {
      return Jar.open(this, file.toFile(), place, limits, usage);
    } catch (BadPlugin bad) {
      throw bad.inLibrary(place);
    } catch (ZipException corrupt) {
      throw BadPlugin.unreadable(corrupt).inLibrary(place);
    }
  }

  private void write(String place, Path file) throws IOException {
    Jar whole = Objects.requireNonNull(outer);
    try (OutputStream out = WorkFile.open(file, folder)) {
      if (Layout.isLibrary(place)) {
        whole.copy(Objects.requireNonNull(whole.find(top + place)), out, new byte[1 << 16]);
      } else {
        whole.repack(top + place, out, !place.isEmpty());
      }
    }
  }

  /** Puts the files back if a cleaner of temporary files has deleted one, as URLs name them. */
  public void restoreIfLost(File file) {
    if (!file.exists()) {
      restore(Set.of());
    }
  }

  /** Puts back the files that are gone, which some are known not to be. */
  synchronized void restore(Set<String> present) {
    if (closed || root == null) {
      return;
    }
    try {
      if (isLost(copy, present)) {
        putBack(copy, null);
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
        byte[] buffer = new byte[1 << 16];
        content.seek(0);
        try (OutputStream out = WorkFile.open(partial, folder)) {
          for (int read = content.read(buffer); read >= 0; read = content.read(buffer)) {
            out.write(buffer, 0, read);
          }
        }
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      PrivateFolder.deleteFile(partial.toFile());
    }
  }

  /** Reads every entry and checks it against its CRC, once. */
  public void verify() throws IOException {
    verifyExcept(Map.of());
  }

  /** Verifies likewise, but for entries that the caller has just read whole. */
  public void verifyExcept(Map<Jar, Set<String>> checked) throws IOException {
    for (int i = 0; !verified && i < jars.size(); i++) {
      jars.get(i).verify(checked.getOrDefault(jars.get(i), Set.of()));
    }
    verified = true;
  }

  /** Returns whether the host requires trust, which this has. */
  public boolean isTrusted() {
    return trusted;
  }

  /**
   * Returns the CRC of a file's bytes; 0 for a folder, whose entries have no stored CRCs to lie.
   */
  public long checksum() {
    return checksum.getValue();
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
    return Objects.requireNonNull(outer).fingerprint.value()
        + release
        + (widerLayout ? WIDER_LAYOUT : 0);
  }

  /** Returns the stored index of parts, or null if there is none. */
  public byte @Nullable [] index() throws IOException {
    Jar jar = top.isEmpty() ? jarWith(PartIndex.PATH) : outer;
    ZipEntry entry = jar == null ? null : jar.find(PartIndex.PATH);
    return jar == null || entry == null ? null : jar.readToParse(entry);
  }

  public @Nullable Jar jarWith(String entryName) {
    for (int i = 0; i < jars.size(); i++) {
      if (jars.get(i).find(entryName) != null) {
        return jars.get(i);
      }
    }
    return null;
  }

  /** Returns the first entry of a name, or null if there is none. */
  public byte @Nullable [] read(String entryName) throws IOException {
    for (Jar jar : jars) {
      ZipEntry entry = jar.find(entryName);
      if (entry != null) {
        return jar.read(entry);
      }
    }
    return null;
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
    Log.unsubscribe(content);
    PrivateFolder.deleteFile(copy.toFile());
    for (Path file : unpacked.keySet()) {
      PrivateFolder.deleteFile(file.toFile());
    }
  }
}
