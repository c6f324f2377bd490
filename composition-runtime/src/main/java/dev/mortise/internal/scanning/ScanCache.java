package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.PrivateFolder;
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
import org.jspecify.annotations.Nullable;

/**
 * A folder of indexes, named by the fingerprint of what they describe. Any file in it may vanish or
 * be garbage.
 */
final class ScanCache {
  private ScanCache() {}

  private static String nameOf(long fingerprint) {
    return Long.toHexString(fingerprint) + ".idx";
  }

  static byte @Nullable [] read(Path cache, long fingerprint) {
    // A channel would cost a cold JVM several more classes.
    File file = new File(cache.toFile(), nameOf(fingerprint));
    if (!file.isFile()) {
      return null;
    }
    try (InputStream in = new FileInputStream(file)) {
      return in.readNBytes(PartIndex.MOST_BYTES);
    } catch (IOException deletedMeanwhile) {
      return null;
    }
  }

  /** Writes under a name of its own and renames, so that no other process reads half a file. */
  static void write(Path cache, PartIndex index) {
    Path partial =
        cache.resolve(
            nameOf(index.fingerprint()) + "." + Long.toHexString(System.nanoTime()) + ".tmp");
    try {
      Files.createDirectories(cache);
      Files.write(partial, index.toBytes(), StandardOpenOption.CREATE_NEW);
      Files.move(
          partial, cache.resolve(nameOf(index.fingerprint())), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      PrivateFolder.deleteFile(partial.toFile());
      Log.failure("The scan cache cannot be written, so the plug-in will be scanned again", e);
    }
  }
}
