package dev.mortise.internal.archive;

import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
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
  private static final List<String> CLASS_FOLDERS =
      List.of("classes/", "BOOT-INF/classes/", "WEB-INF/classes/");
  private static final List<String> LIBRARY_FOLDERS =
      List.of("", "lib/", "libs/", "BOOT-INF/lib/", "WEB-INF/lib/");

  /** In the order of search: nested classes, the file itself, its libraries. */
  public final List<Jar> jars = new ArrayList<>();

  public final PrivateFolder folder;
  private final Path copy;
  private final List<Path> files = new ArrayList<>();
  private final AtomicInteger users = new AtomicInteger(1);
  private @Nullable Jar root;
  private boolean verified;
  private long entries;
  private long unpackedBytes;

  private PluginArchive(PrivateFolder folder, Path copy) {
    this.folder = folder;
    this.copy = copy;
    files.add(copy);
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
    PluginArchive archive = new PluginArchive(folder, folder.newFile());
    try {
      if (attributes.isDirectory()) {
        Folders.pack(source, archive.copy, limits);
      } else {
        limits.checkBytes(attributes.size());
        Files.copy(source, archive.copy);
      }
      return archive;
    } catch (BadPlugin | IOException | RuntimeException e) {
      archive.release();
      throw e;
    }
  }

  /** Returns the copy; of a folder, a zip. */
  public Path file() {
    return copy;
  }

  public boolean hasSameContentAs(PluginArchive other) throws IOException {
    return hasSameContentAs(other.copy);
  }

  public boolean hasSameContentAs(Path file) throws IOException {
    return Files.exists(copy) && Files.mismatch(copy, file) < 0;
  }

  /** Checks the copy and unpacks what is nested in it. No class has been defined from it yet. */
  public void open(Limits limits, Trust trust) throws BadPlugin, IOException {
    Jar outer = add(copy, limits);
    root = outer;
    if (trust.isRequired()) {
      outer.verify(Set.of());
      trust.check(copy);
    }
    Set<String> classFolders = new TreeSet<>();
    Set<String> libraries = new TreeSet<>();
    for (String name : outer.names) {
      if (isLibrary(name)) {
        libraries.add(name);
      } else if (classFolderOf(name) != null) {
        classFolders.add(classFolderOf(name));
      }
    }
    limits.checkLibraries(libraries.size());
    for (String classFolder : classFolders) {
      Path classes = newFile();
      outer.repack(classFolder, classes);
      // Its entries were counted as the outer jar's.
      jars.add(jars.size() - 1, Jar.open(classes.toFile(), limits, 0));
    }
    for (String library : libraries) {
      unpack(outer, library, limits);
    }
  }

  public static boolean isLibrary(String name) {
    return name.endsWith(".jar")
        && LIBRARY_FOLDERS.contains(name.substring(0, name.lastIndexOf('/') + 1))
        && !isAppleDouble(name);
  }

  /** macOS packs a file's attributes beside it, under its name with a prefix. */
  private static boolean isAppleDouble(String name) {
    return name.startsWith("._", name.lastIndexOf('/') + 1);
  }

  private static @Nullable String classFolderOf(String name) {
    char first = name.isEmpty() ? ' ' : name.charAt(0);
    for (int i = 0;
        (first == 'c' || first == 'B' || first == 'W') && i < CLASS_FOLDERS.size();
        i++) {
      if (name.startsWith(CLASS_FOLDERS.get(i))) {
        return CLASS_FOLDERS.get(i);
      }
    }
    return null;
  }

  private void unpack(Jar outer, String library, Limits limits) throws BadPlugin, IOException {
    Path file = newFile();
    try (OutputStream out = Files.newOutputStream(file)) {
      outer.copy(Objects.requireNonNull(outer.find(library)), out, new byte[1 << 16]);
    }
    try {
      add(file, limits);
    } catch (BadPlugin bad) {
      throw bad.inLibrary(library);
    } catch (ZipException corrupt) {
      throw BadPlugin.unreadable(corrupt).inLibrary(library);
    }
  }

  private Jar add(Path file, Limits limits) throws BadPlugin, IOException {
    Jar jar = Jar.open(file.toFile(), limits, entries);
    jars.add(jar);
    entries += jar.names.size();
    unpackedBytes += jar.unpackedBytes;
    limits.checkUnpacked(unpackedBytes);
    return jar;
  }

  private Path newFile() throws IOException {
    Path file = folder.newFile();
    files.add(file);
    return file;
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

  public Jar root() {
    return Objects.requireNonNull(root);
  }

  /** Returns what an index must carry to describe these classes on this Java release. */
  public long fingerprint() {
    int release = 0;
    for (Jar jar : jars) {
      release = Math.max(release, jar.release);
    }
    return root().fingerprint.value() + release;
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
      for (String name : jar.visibleNames()) {
        if (name.endsWith(".class")
            && name.indexOf('.') == name.length() - ".class".length()
            && !name.endsWith("-info.class")
            && !name.startsWith("META-INF/")
            && classFolderOf(name) == null) {
          names.add(name.substring(0, name.length() - ".class".length()).replace('/', '.'));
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
    for (Jar jar : jars) {
      jar.close();
    }
    for (Path file : files) {
      PrivateFolder.deleteFile(file.toFile());
    }
  }
}
