package dev.mortise.cli;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder for one command. Closing deletes it, and follows no link in doing so. */
final class Scratch implements Closeable {
  private final Path root;

  Scratch() throws IOException {
    root = Files.createTempDirectory("mortise-cli");
  }

  Path newFolder() throws IOException {
    return Files.createTempDirectory(root, "");
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
