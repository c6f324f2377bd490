package dev.mortise.internal.archive;

import dev.mortise.internal.index.Fingerprint;
import dev.mortise.internal.index.JarWriter;
import dev.mortise.internal.watch.ScratchFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.ZipOutputStream;

/**
 * Packs a plug-in that is a folder into a zip, so that every form of plug-in is read in one way.
 */
public final class Folders {
  private static final int DEEPEST = 64;
  private static final long HEAP_PER_FILE = 600;

  /** The regular files by their paths within the folder, in order. */
  public final Map<String, Path> files = new TreeMap<>();

  /** The folder and those below it. */
  public final List<Path> folders = new ArrayList<>();

  /** What should be among the files, and is not. */
  final List<Path> absent = new ArrayList<>(0);

  private final Set<Path> enclosing = new HashSet<>();
  private final Limits limits;
  private long bytes;

  Folders(Limits limits) {
    this.limits = limits;
  }

  /** Lists a folder, as far as the limits allow. Links are followed. */
  public static Folders list(Path folder, Limits limits) throws BadPlugin, IOException {
    Folders listing = new Folders(limits);
    listing.list(folder, "");
    return listing;
  }

  /** Adds the files of a folder, if it exists. Those that are listed already count. */
  void add(Path folder) throws BadPlugin, IOException {
    if (Files.isDirectory(folder)) {
      list(folder, "");
    }
  }

  private void list(Path folder, String prefix) throws BadPlugin, IOException {
    Path real = folder.toRealPath();
    if (enclosing.size() > DEEPEST || !enclosing.add(real)) {
      return;
    }
    folders.add(folder);
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      for (Path child : children) {
        if (ScratchFiles.includes(child)) {
          continue;
        }
        if (Files.isDirectory(child)) {
          list(child, prefix + FileNames.of(child) + "/");
        } else if (Files.isRegularFile(child)) {
          files.putIfAbsent(prefix + FileNames.of(child), child);
          bytes += Files.size(child);
          limits.checkBytes(bytes);
        }
        limits.checkEntries(files.size() + folders.size() - 1L);
        Limits.checkHeap((files.size() + folders.size()) * HEAP_PER_FILE, "its list of files");
      }
    }
    enclosing.remove(real);
  }

  /**
   * Returns whether a folder has a class, a jar or a descriptor, or may have one. It goes by names
   * alone, as closing a file drops the locks that the process has on it.
   */
  public static boolean mayBePlugin(Path folder) {
    return mayBePlugin(folder, new HashSet<>());
  }

  private static boolean mayBePlugin(Path folder, Set<Path> seen) {
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      if (!seen.add(folder.toRealPath())) {
        return false;
      }
      for (Path child : children) {
        String name = FileNames.of(child);
        if (!ScratchFiles.includes(child)
            && (Files.isDirectory(child)
                ? mayBePlugin(child, seen)
                : name.endsWith(".class")
                    || Fingerprint.isJar(name)
                    || name.equals("plugin.properties")
                    || name.equalsIgnoreCase("MANIFEST.MF"))) {
          return true;
        }
      }
      return false;
    } catch (IOException | DirectoryIteratorException e) {
      // One that cannot be listed at all is reported when it is read.
      return seen.isEmpty() && Files.exists(folder);
    }
  }

  /** Writes the zip. Equal content gives equal bytes, whatever the files' times. */
  void pack(OutputStream target) throws IOException {
    Set<String> written = new HashSet<>();
    try (ZipOutputStream out = new ZipOutputStream(target)) {
      out.setLevel(0);
      for (Map.Entry<String, Path> file : files.entrySet()) {
        putEntry(out, file.getKey(), written);
        Files.copy(file.getValue(), out);
      }
    }
  }

  /** Starts an entry, after those of its folders, by which class path scanners find a package. */
  static void putEntry(ZipOutputStream out, String name, Set<String> folders) throws IOException {
    for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
      if (folders.add(name.substring(0, slash + 1))) {
        out.putNextEntry(JarWriter.undated(name.substring(0, slash + 1)));
      }
    }
    out.putNextEntry(JarWriter.undated(name));
  }
}
