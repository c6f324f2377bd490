package dev.mortise.tests.index;

import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.nio.file.Path;

/** A host for a JVM of its own. It takes a plug-in folder and a cache folder. */
final class ColdStart {
  private ColdStart() {}

  public static void main(String[] arguments) {
    try (var plugins =
            DirectoryCatalog.builder(Path.of(arguments[0]))
                .cacheFolder(Path.of(arguments[1]))
                .build();
        var container = CompositionContainer.of(ClasspathCatalog.of("app"), plugins)) {
      System.out.println(
          "Found "
              + container.getAll(CharSequence.class).stream()
                  .map(String::valueOf)
                  .sorted()
                  .toList());
    }
  }
}
