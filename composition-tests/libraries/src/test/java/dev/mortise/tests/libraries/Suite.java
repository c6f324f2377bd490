package dev.mortise.tests.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.tests.libraries.host.Library;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The plug-ins of the suite, and the jars of their libraries, which are on the tests' class path.
 */
final class Suite {
  private static final String PACKAGE = Suite.class.getPackageName() + ".plugins";

  private Suite() {}

  static Stream<Class<?>> plugins() throws Exception {
    List<Class<?>> plugins = new ArrayList<>();
    try (Stream<Path> files =
        Files.list(locationOf(Suite.class).resolve(PACKAGE.replace('.', '/')))) {
      for (String name : files.map(file -> file.getFileName().toString()).sorted().toList()) {
        if (!name.contains("$") && name.matches(System.getProperty("library", ".*") + "\\.class")) {
          plugins.add(
              Class.forName(
                  PACKAGE + "." + name.replace(".class", ""), false, Suite.class.getClassLoader()));
        }
      }
    }
    return plugins.stream();
  }

  static List<Path> jarsOf(Library library) {
    List<Path> all =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(Path::of)
            .toList();
    List<Path> jars = new ArrayList<>();
    for (String start : library.jars()) {
      List<Path> found =
          all.stream().filter(jar -> jar.getFileName().toString().startsWith(start)).toList();
      assertThat(found).as("the jars that start with %s", start).isNotEmpty();
      jars.addAll(found);
    }
    return jars;
  }

  static Path locationOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
