package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.Layout;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.ServiceFiles;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.index.ClassHeader;
import dev.mortise.internal.model.AbsentClass;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Guesses why a plug-in has no parts. */
final class EmptyPluginReason {
  private static final int MOST_CLASSES_READ = 200;

  private EmptyPluginReason() {}

  static String reasonFor(PluginClassLoader loader) {
    PluginArchive archive = loader.archive;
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
    String needed = supertypeOfNeighbour(loader, classes);
    if (needed != null) {
      return needed;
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

  /** The supertype may have an {@code @InheritedExport}, which cannot be seen from here. */
  private static @Nullable String supertypeOfNeighbour(
      PluginClassLoader loader, Set<String> classes) {
    try {
      for (String name : classes.stream().limit(MOST_CLASSES_READ).toList()) {
        List<String> supertypes =
            ClassHeader.supertypesOf(
                name, Objects.requireNonNull(loader.archive.read(TypeRef.entryOf(name))));
        for (String supertype : supertypes == null ? List.<String>of() : supertypes) {
          Origin neighbour = loader.neighbourWith(supertype);
          if (neighbour != null) {
            return name + " has the supertype " + supertype + AbsentClass.of(neighbour);
          }
        }
      }
      return null;
    } catch (IOException unreadable) {
      return null;
    }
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
