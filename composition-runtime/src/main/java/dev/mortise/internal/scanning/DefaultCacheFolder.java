package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.logging.Log;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The scan cache of a host that names none: a folder in {@code java.io.tmpdir}, which other users
 * can write to as well. So it is used only while it is this user's alone.
 */
final class DefaultCacheFolder {
  private static final int MOST_ENTRIES = 4_096;
  private static final long MOST_BYTES = 64 << 20;

  private record Entry(File file, long used, long bytes) {}

  final Path path;

  /** Differs between builds of Mortise, which may find different parts in the same jar. */
  final long build = buildOfMortise();

  private boolean warned;

  DefaultCacheFolder() {
    StringBuilder name = new StringBuilder("mortise-cache-");
    for (char each : System.getProperty("user.name", "").toCharArray()) {
      name.append(each < 128 && Character.isLetterOrDigit(each) ? each : '_');
    }
    path = Path.of(System.getProperty("java.io.tmpdir"), name.toString());
  }

  private static long buildOfMortise() {
    CodeSource source = DefaultCacheFolder.class.getProtectionDomain().getCodeSource();
    URL location = source == null ? null : source.getLocation();
    String text = location == null ? "" : location.getPath().replace("%20", " ");
    File jar = new File(text);
    return ((long) text.hashCode() << 32) + jar.length() * 31 + jar.lastModified();
  }

  /**
   * Returns whether the folder is there, and is this user's alone.
   *
   * @param ownFile one that this process has made
   */
  boolean isUsable(Path ownFile, boolean create) {
    try {
      if (!path.toFile().exists() && !Files.isSymbolicLink(path)) {
        if (!create) {
          return false;
        }
        PrivateFolder.createOwnerOnly(path);
      }
    } catch (IOException takenOrReadOnly) {
      // Another host may just have made it.
    }
    try {
      if (PrivateFolder.isOwnerOnly(path, ownFile)) {
        return true;
      }
      warnOnce();
      return false;
    } catch (IOException absent) {
      return false;
    }
  }

  private synchronized void warnOnce() {
    if (!warned) {
      warned = true;
      Log.warning(
          "The scan cache "
              + path
              + " is not used, as it is no folder of this user's alone. Delete it, or name another with cacheFolder(...).");
    }
  }

  /** Deletes the entries that were used longest ago, until the rest is within the bounds. */
  void prune() {
    File[] files = path.toFile().listFiles();
    List<Entry> entries = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; files != null && i < files.length; i++) {
      entries.add(new Entry(files[i], files[i].lastModified(), files[i].length()));
      bytes += entries.get(i).bytes;
    }
    if (entries.size() > MOST_ENTRIES || bytes > MOST_BYTES) {
      entries.sort(Comparator.comparingLong(Entry::used));
    }
    for (int i = 0; entries.size() - i > MOST_ENTRIES || bytes > MOST_BYTES; i++) {
      PrivateFolder.deleteFile(entries.get(i).file);
      bytes -= entries.get(i).bytes;
    }
  }
}
