package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.Layout;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.ServiceFiles;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Guesses why a plug-in has no parts. */
final class EmptyPluginReason {
  private EmptyPluginReason() {}

  static String reasonFor(PluginArchive archive) {
    Set<String> classes = archive.classNames();
    List<String> names = archive.jars.stream().flatMap(jar -> jar.names().stream()).toList();
    String stray =
        classes.isEmpty()
            ? names.stream()
                .filter(name -> name.endsWith(".jar") && !Layout.isLibrary(name))
                .findFirst()
                .orElse(null)
            : misplaced(archive, classes.iterator().next());
    if (stray != null) {
      return stray
          + " is not where it is looked for. Jars belong at the top or in lib/, and packages at the top or in classes/.";
    }
    if (classes.isEmpty()) {
      return "it holds no class files"
          + (names.stream().anyMatch(name -> name.endsWith(".java")) ? ", only sources." : ".");
    }
    if (names.contains("META-INF/extensions.idx")) {
      return "it was written for PF4J; replace @Extension with @Export.";
    }
    List<String> services =
        names.stream()
            .filter(name -> name.startsWith(ServiceFiles.FOLDER))
            .map(name -> name.substring(ServiceFiles.FOLDER.length()))
            .distinct()
            .sorted()
            .toList();
    return services.isEmpty()
        ? "no class in it has @Export. If it is a library, bundle it in the plug-in that needs it, or name it in that one's Plugin-Dependencies."
        : "it declares the services "
            + services
            + ", which the host takes only if it asks for them with services(...).";
  }

  /**
   * Returns the entry of a class if its path is not its name, as when a folder was zipped whole.
   */
  private static @Nullable String misplaced(PluginArchive archive, String className) {
    String entry = TypeRef.entryOf(className);
    try {
      byte[] bytes = archive.read(entry);
      return bytes == null || PluginScanner.mentions(bytes, className) ? null : entry;
    } catch (IOException unreadable) {
      return null;
    }
  }
}
