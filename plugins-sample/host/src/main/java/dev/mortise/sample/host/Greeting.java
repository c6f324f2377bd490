package dev.mortise.sample.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the server prints when it is up. */
final class Greeting {
  private Greeting() {}

  static String of(String url, Options options) throws IOException {
    StringBuilder text = new StringBuilder();
    text.append("The wiki is at ").append(url).append('\n');
    text.append("Watching plug-ins in ").append(options.plugins()).append('\n');
    text.append("Watching settings in ").append(Options.SETTINGS).append('\n');
    List<Path> jars = notInstalledIn(options.plugins());
    if (!jars.isEmpty()) {
      text.append("Built but not installed; try one in another terminal:\n");
    }
    for (Path jar : jars) {
      text.append("  cp " + quoted(jar) + " " + quoted(options.plugins()) + "/\n");
    }
    return text.append("Ctrl-C stops it.\n").toString();
  }

  private static List<Path> notInstalledIn(Path folder) throws IOException {
    if (!Files.isDirectory(Options.BUILT_PLUGINS)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(Options.BUILT_PLUGINS)) {
      return files
          .filter(file -> file.toString().endsWith(".jar"))
          .filter(jar -> !Files.exists(folder.resolve(jar.getFileName())))
          .sorted()
          .toList();
    }
  }

  private static String quoted(Path path) {
    String text = path.toString();
    return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
