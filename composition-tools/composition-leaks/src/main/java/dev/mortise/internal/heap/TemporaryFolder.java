package dev.mortise.internal.heap;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** An owner-only folder whose files are deleted with it. */
public final class TemporaryFolder implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("mortise-leaks-");
  private final List<Path> files = new ArrayList<>();

  public TemporaryFolder() throws IOException {}

  public Path newFile(String name) {
    files.add(folder.resolve(name));
    return folder.resolve(name);
  }

  @Override
  public void close() {
    files.forEach(TemporaryFolder::empty);
    files.forEach(file -> file.toFile().delete());
    if (!folder.toFile().delete()) {
      // Windows keeps a file until its mapping has been collected.
      folder.toFile().deleteOnExit();
      files.forEach(file -> file.toFile().deleteOnExit());
    }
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
