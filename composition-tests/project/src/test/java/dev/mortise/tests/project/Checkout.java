package dev.mortise.tests.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The files of the project. */
final class Checkout {
  static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();

  private Checkout() {}

  /** Returns the files below a folder whose names end in some way, leaving out what builds make. */
  static List<Path> files(Path folder, String ending) throws IOException {
    List<Path> files = new ArrayList<>();
    try (Stream<Path> children = Files.list(folder)) {
      for (Path child : children.sorted().toList()) {
        String name = child.getFileName().toString();
        if (Files.isDirectory(child)) {
          files.addAll(
              name.equals("target") || name.startsWith(".") ? List.of() : files(child, ending));
        } else if (name.endsWith(ending)) {
          files.add(child);
        }
      }
    }
    return files;
  }
}
