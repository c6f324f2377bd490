package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.concurrent.Parallel;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.logging.Log;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A folder of indexes, named by the fingerprint of what they describe. Any file in it may vanish or
 * be garbage.
 */
final class ScanCache {
  private final Path cache;
  private final @Nullable DefaultCacheFolder unnamed;

  /** Uses the folder that the host has named, or else the default one. */
  ScanCache(@Nullable Path named) {
    unnamed = named == null ? new DefaultCacheFolder() : null;
    cache = unnamed != null ? unnamed.path : Objects.requireNonNull(named);
  }

  private String nameOf(PluginArchive archive) throws IOException {
    // A fingerprint can be forged, so a file that nobody trusts could leave a trusted one's entry.
    if (archive.isTrusted()) {
      return archive.sha256()
          + (unnamed == null ? "" : "-" + Long.toHexString(unnamed.build))
          + ".idx";
    }
    // With the checksum of its bytes, a damaged copy of a sound jar is read and reported.
    return Long.toHexString(
            archive.fingerprint() + (unnamed == null ? 0 : unnamed.build + archive.checksum()))
        + ".idx";
  }

  byte @Nullable [] read(PluginArchive archive) {
    if (unnamed != null && !unnamed.isUsable(archive.file(), false)) {
      return null;
    }
    try {
      // A channel would cost a cold JVM several more classes.
      File file = new File(cache.toFile(), nameOf(archive));
      if (!file.isFile()) {
        return null;
      }
      boolean unused = unnamed != null && file.setLastModified(System.currentTimeMillis());
      try (InputStream in = new FileInputStream(file)) {
        return in.readNBytes(PartIndex.MOST_BYTES);
      }
    } catch (IOException deletedMeanwhile) {
      return null;
    }
  }

  /**
   * Adds some entries, and keeps the default folder within its bounds. A named one is the host's.
   */
  void write(Map<PluginArchive, PartIndex> indexes) {
    if (unnamed != null && !unnamed.isUsable(indexes.keySet().iterator().next().file(), true)) {
      return;
    }
    new Parallel<>(new ArrayList<>(indexes.entrySet())) {
      @Override
      protected void work(Map.Entry<PluginArchive, PartIndex> entry) {
        write(entry.getKey(), entry.getValue());
      }
    }.runAll();
    if (unnamed != null) {
      unnamed.prune();
    }
  }

  /** Writes under a name of its own and renames, so that no other process reads half a file. */
  private void write(PluginArchive archive, PartIndex index) {
    Path partial =
        cache.resolve(
            Long.toHexString(index.fingerprint())
                + "."
                + Long.toHexString(System.nanoTime())
                + "."
                + Thread.currentThread().getId()
                + ".tmp");
    try {
      if (unnamed == null) {
        Files.createDirectories(cache);
      }
      Files.write(partial, index.toBytes(), StandardOpenOption.CREATE_NEW);
      Files.move(partial, cache.resolve(nameOf(archive)), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      PrivateFolder.deleteFile(partial.toFile());
      if (unnamed == null || !(e instanceof IOException)) {
        Log.failure("The scan cache cannot be written, so the plug-in will be scanned again", e);
      }
    }
  }
}
