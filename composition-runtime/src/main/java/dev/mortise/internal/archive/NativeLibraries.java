package dev.mortise.internal.archive;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * The native libraries of a plug-in, unpacked for one loader. The JVM gives a file to one loader
 * only, so each has copies of its own.
 */
public final class NativeLibraries {
  private static final Pattern NATIVE =
      Pattern.compile("(?i).*\\.(so(\\.[\\d.]+)?|dll|dylib|jnilib)");
  private static final List<List<String>> PROCESSORS =
      List.of(List.of("amd64", "x86_64", "x86-64", "x64"), List.of("aarch64", "arm64"));

  private final PluginArchive archive;
  private final Map<String, Path> folders = new HashMap<>();

  public NativeLibraries(PluginArchive archive) {
    this.archive = archive;
  }

  /** Returns the file for {@link System#loadLibrary}, or null if the plug-in has none. */
  public synchronized @Nullable Path find(String library) throws IOException {
    String fileName = System.mapLibraryName(library);
    String entry =
        archive.root().names.stream()
            .filter(
                name -> name.equals(folderOf(name) + fileName) && Layout.isBesideLibraries(name))
            .min(
                Comparator.comparing((String name) -> !namesThisProcessor(folderOf(name)))
                    .thenComparing(String::length)
                    .thenComparing(Comparator.naturalOrder()))
            .orElse(null);
    if (entry == null) {
      return null;
    }
    Path folder = folders.get(folderOf(entry));
    if (folder == null || !Files.exists(folder.resolve(fileName))) {
      if (folder != null) {
        PrivateFolder.delete(folder.toFile());
      }
      folder = archive.folder.newFolder();
      folders.put(folderOf(entry), folder);
      unpack(folderOf(entry), folder);
    }
    return folder.resolve(fileName);
  }

  /** A library may need its neighbours, which it finds by their names. */
  private void unpack(String from, Path to) throws IOException {
    Jar root = archive.root();
    for (String name : root.names) {
      ZipEntry entry =
          folderOf(name).equals(from) && NATIVE.matcher(name).matches() ? root.find(name) : null;
      if (entry != null) {
        try (OutputStream out =
            WorkFile.open(to.resolve(name.substring(from.length())), archive.folder)) {
          root.copy(entry, out, new byte[1 << 16]);
        } catch (InvalidPathException unwritableHere) {
          // No library can ask for a file that this system cannot name.
        }
      }
    }
  }

  private static String folderOf(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  private static boolean namesThisProcessor(String folder) {
    String processor = System.getProperty("os.arch", "");
    return PROCESSORS.stream()
        .filter(names -> names.contains(processor))
        .findFirst()
        .orElse(List.of(processor))
        .stream()
        .anyMatch(folder.toLowerCase(Locale.ROOT)::contains);
  }

  public synchronized void delete() {
    folders.values().forEach(folder -> PrivateFolder.delete(folder.toFile()));
  }
}
