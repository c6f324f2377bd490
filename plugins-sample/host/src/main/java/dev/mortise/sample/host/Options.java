package dev.mortise.sample.host;

import dev.mortise.plugin.DirectoryCatalog;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The command line. Without a file to render, the wiki is served. */
record Options(@Nullable Path file, Path plugins, List<Path> projects, int port) {
  static final String USAGE = "Usage: run [render FILE] [--plugins DIR] [--project DIR] [--port N]";

  // The run script passes both folders.
  static final Path BUILT_PLUGINS = Path.of(System.getProperty("wiki.built", "plugins/target"));
  static final Path WORK = Path.of(System.getProperty("wiki.work", "work"));
  static final Path SETTINGS = WORK.resolve("wiki.xml");

  static Options parse(String[] args) throws UserError {
    Path file = null;
    Path plugins = null;
    int port = 8080;
    List<Path> projects = new ArrayList<>();
    Deque<String> rest = new ArrayDeque<>(List.of(args));
    while (!rest.isEmpty()) {
      String word = rest.removeFirst();
      switch (word) {
        case "render" -> file = path(value(word, rest));
        case "--plugins" -> plugins = path(value(word, rest));
        case "--project" -> projects.add(path(value(word, rest)));
        case "--port" -> port = port(value(word, rest));
        default -> throw new UserError("Unknown argument \"" + word + "\". " + USAGE);
      }
    }
    if (plugins == null) {
      plugins = file == null ? WORK.resolve("plugins") : BUILT_PLUGINS;
    }
    // To serve, a missing folder is made. To render, it can only be a slip.
    if (!Files.isDirectory(plugins) && (file != null || Files.exists(plugins))) {
      throw new UserError("There is no folder " + plugins + ".");
    }
    return new Options(file, plugins.toAbsolutePath().normalize(), projects, port);
  }

  DirectoryCatalog.Builder catalog() {
    DirectoryCatalog.Builder catalog = DirectoryCatalog.builder(plugins);
    projects.forEach(catalog::project);
    return catalog;
  }

  private static String value(String word, Deque<String> rest) throws UserError {
    if (rest.isEmpty() || rest.getFirst().startsWith("--")) {
      throw new UserError("\"" + word + "\" needs a value after it. " + USAGE);
    }
    return rest.removeFirst();
  }

  private static Path path(String value) throws UserError {
    try {
      return Path.of(value);
    } catch (InvalidPathException e) {
      throw new UserError("Cannot use the path " + value + ": " + e.getReason() + ".");
    }
  }

  private static int port(String value) throws UserError {
    if (!value.matches("[0-9]{1,5}") || Integer.parseInt(value) > 65535) {
      throw new UserError("The port must be a number from 0 to 65535, not \"" + value + "\".");
    }
    return Integer.parseInt(value);
  }
}
