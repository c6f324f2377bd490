package dev.mortise.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the class folder or jar that a class was loaded from. */
final class ClassOrigin {
  private ClassOrigin() {}

  /** Returns the files by entry name. */
  static Map<String, byte[]> entriesOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    if (source == null || !String.valueOf(source.getLocation()).startsWith("file:")) {
      throw new IllegalArgumentException(type + " comes from no class folder or jar");
    }
    Path origin = Path.of(URI.create(source.getLocation().toString()));
    try {
      if (Files.isDirectory(origin)) {
        return filesBelow(origin);
      }
      try (FileSystem jar = FileSystems.newFileSystem(origin)) {
        return filesBelow(jar.getPath("/"));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, byte[]> filesBelow(Path root) throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString();
        files.put(name.replace(root.getFileSystem().getSeparator(), "/"), Files.readAllBytes(file));
      }
    }
    return files;
  }
}
