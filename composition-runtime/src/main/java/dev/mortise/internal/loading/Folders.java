package dev.mortise.internal.loading;

import dev.mortise.internal.watch.FolderWatcher;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Packs a plug-in that is a folder into a zip, so that every form of plug-in is read in one way.
 */
public final class Folders {
  private static final int DEEPEST = 64;

  private Folders() {}

  /**
   * Returns the regular files of a folder by their paths within it, in order. Links are followed.
   */
  public static Map<String, Path> filesOf(Path folder, Limits limits)
      throws BadPlugin, IOException {
    Map<String, Path> files = new TreeMap<>();
    list(folder, "", new HashSet<>(), files, limits);
    return files;
  }

  private static void list(
      Path folder, String prefix, Set<Path> enclosing, Map<String, Path> files, Limits limits)
      throws BadPlugin, IOException {
    Path real = folder.toRealPath();
    if (enclosing.size() > DEEPEST || !enclosing.add(real)) {
      return;
    }
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      for (Path child : children) {
        String name = prefix + child.getFileName();
        if (FolderWatcher.isScratch(child)) {
          continue;
        }
        if (Files.isDirectory(child)) {
          list(child, name + "/", enclosing, files, limits);
        } else if (Files.isRegularFile(child)) {
          files.put(name, child);
          limits.checkEntries(files.size());
        }
      }
    }
    enclosing.remove(real);
  }

  /** Writes the zip. Equal content gives equal bytes, whatever the files' times. */
  static void pack(Path folder, Path target, Limits limits) throws BadPlugin, IOException {
    Set<String> folders = new HashSet<>();
    long bytes = 0;
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      out.setLevel(0);
      for (Map.Entry<String, Path> file : filesOf(folder, limits).entrySet()) {
        bytes += Files.size(file.getValue());
        limits.checkBytes(bytes);
        putEntry(out, file.getKey(), folders);
        Files.copy(file.getValue(), out);
      }
    }
  }

  /** Starts an entry, after those of its folders, by which class path scanners find a package. */
  static void putEntry(ZipOutputStream out, String name, Set<String> folders) throws IOException {
    for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
      if (folders.add(name.substring(0, slash + 1))) {
        out.putNextEntry(undated(name.substring(0, slash + 1)));
      }
    }
    out.putNextEntry(undated(name));
  }

  private static ZipEntry undated(String name) {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    return entry;
  }
}
