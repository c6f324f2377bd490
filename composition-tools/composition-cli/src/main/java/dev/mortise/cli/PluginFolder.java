package dev.mortise.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Links the plug-ins of the arguments into folders, as a host would have them. Single ones join the
 * first.
 */
final class PluginFolder {
  final Set<Path> paths = new LinkedHashSet<>();

  /** The first folder of plug-ins among the arguments; or if there is none, an empty one. */
  final Path first;

  private final Set<Path> added = new HashSet<>();
  private final Map<Path, Path> sources = new HashMap<>();

  PluginFolder(List<Path> arguments, Scratch scratch) throws IOException {
    Path loose = scratch.newFolder();
    paths.add(loose);
    Path firstFolder = null;
    for (Path argument : arguments) {
      if (!Files.exists(argument)) {
        throw new WrongCall(argument + " does not exist.");
      }
      if (!Files.isDirectory(argument)) {
        if (!isArchive(argument)) {
          throw new WrongCall(argument + " is neither a jar, a zip nor a folder.");
        }
        add(argument, loose);
      } else if (isOnePlugin(argument)) {
        add(argument, loose);
      } else {
        Path own = firstFolder == null ? loose : scratch.newFolder();
        firstFolder = firstFolder != null ? firstFolder : argument;
        paths.add(own);
        try (Stream<Path> children = Files.list(argument)) {
          for (Path child : children.sorted().toList()) {
            add(child, own);
          }
        }
      }
    }
    first = firstFolder != null ? firstFolder : loose;
  }

  /** Returns where a file of this folder comes from. */
  Path sourceOf(Path file) {
    return sources.getOrDefault(file, file);
  }

  /** Returns whether a folder has plug-ins in it, rather than being one. */
  static boolean holdsPlugins(Path folder) throws IOException {
    if (isOnePlugin(folder) || Files.isDirectory(folder.resolve("classes"))) {
      return false;
    }
    try (Stream<Path> children = Files.list(folder)) {
      for (Path child : children.toList()) {
        if (Files.isDirectory(child) ? isOnePlugin(child) : isArchive(child)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isArchive(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(jar|zip)");
  }

  private static boolean isOnePlugin(Path folder) throws IOException {
    if (Files.isDirectory(folder.resolve("META-INF"))
        || Files.exists(folder.resolve("plugin.properties"))) {
      return true;
    }
    Optional<Path> classFile;
    try (Stream<Path> files =
        Files.find(folder, 64, (file, is) -> is.isRegularFile() && isClassFile(file))) {
      classFile = files.findFirst();
    }
    if (classFile.isEmpty()) {
      return false;
    }
    // In a class folder, a class file's path is the name that it holds, after that name's length.
    String path = folder.relativize(classFile.get()).toString().replace('\\', '/');
    byte[] name = path.substring(0, path.lastIndexOf('.')).getBytes(StandardCharsets.UTF_8);
    return new String(Files.readAllBytes(classFile.get()), StandardCharsets.ISO_8859_1)
        .contains((char) (name.length & 0xff) + new String(name, StandardCharsets.ISO_8859_1));
  }

  private static boolean isClassFile(Path file) {
    return file.toString().endsWith(".class");
  }

  private void add(Path source, Path folder) throws IOException {
    Path absolute = source.toAbsolutePath().normalize();
    if (!added.add(absolute)) {
      return;
    }
    Path link = folder.resolve(absolute.getFileName());
    Path earlier = sources.putIfAbsent(link, source);
    if (earlier == null) {
      link(link, absolute);
    } else if (!Files.isSameFile(earlier, source)) {
      throw new WrongCall(
          earlier + " and " + source + " have one name, so no folder could hold both.");
    }
  }

  private static void link(Path link, Path target) throws IOException {
    try {
      Files.createSymbolicLink(link, target);
    } catch (FileSystemException | UnsupportedOperationException notOnThisSystem) {
      try (Stream<Path> files = Files.walk(target, FileVisitOption.FOLLOW_LINKS)) {
        for (Path file : files.toList()) {
          Files.copy(file, link.resolve(target.relativize(file)));
        }
      }
    }
  }
}
