package dev.mortise.plugin;

import dev.mortise.internal.archive.FileNames;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Tells which files in a plug-in folder someone seems to expect something of. */
final class IgnoredFiles {
  private IgnoredFiles() {}

  static List<Problem> among(List<Path> paths) {
    List<Problem> problems = new ArrayList<>();
    for (Path path : new TreeSet<>(paths)) {
      String name = FileNames.of(path);
      String remedy = remedyFor(name.toLowerCase(Locale.ROOT));
      if (remedy != null && Files.isRegularFile(path)) {
        problems.add(
            Problem.builder(ProblemCode.IGNORED_DECLARATION, name, remedy)
                .origin(Origin.of(name))
                .build());
      }
    }
    return problems;
  }

  private static @Nullable String remedyFor(String name) {
    if (name.equals("disabled.txt") || name.equals("enabled.txt")) {
      return "This list of PF4J's has no effect, so it keeps no plug-in from running. Use disable(id) on the catalog or its builder, and delete the file.";
    }
    if (name.endsWith(".class") || name.endsWith(".java") || name.endsWith(".kt")) {
      return "A single class or source file is no plug-in. Compile it, and pack the classes into a jar with their packages as folders.";
    }
    return name.endsWith(".war") || name.endsWith(".jar.txt") || name.endsWith(".tar.gz")
        ? "It is not read: a plug-in is a .jar, a .zip or a folder."
        : null;
  }
}
