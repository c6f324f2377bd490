package dev.mortise.internal.heap;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** An owner-only folder whose files are deleted with it. */
public final class TemporaryFolder implements AutoCloseable {
  private final Path folder;
  private final List<Path> files = new ArrayList<>();

  /** The JVM may end before this is closed, and Windows keeps a file while it is mapped. */
  public TemporaryFolder() throws IOException {
    try {
      folder = Files.createTempDirectory("mortise-leaks-");
    } catch (IOException e) {
      throw new IOException("No folder can be made in java.io.tmpdir: " + e, e);
    }
    deleteOnExit(folder);
  }

  private static void deleteOnExit(Path path) {
    try {
      path.toFile().deleteOnExit();
    } catch (IllegalStateException | LinkageError exitingAlready) {
      // A shutdown hook is asking, and so will close this.
    }
  }

  public Path newFile(String name) {
    files.add(folder.resolve(name));
    deleteOnExit(folder.resolve(name));
    return folder.resolve(name);
  }

  @Override
  public void close() {
    files.forEach(TemporaryFolder::empty);
    files.forEach(file -> file.toFile().delete());
    boolean unused = folder.toFile().delete();
  }

  /** A mapped file would otherwise keep its space and its content until the next collection. */
  private static void empty(Path file) {
    try {
      Files.write(file, new byte[0], StandardOpenOption.TRUNCATE_EXISTING);
    } catch (IOException absentOrMapped) {
      // Deleting it is tried all the same.
    }
  }
}
