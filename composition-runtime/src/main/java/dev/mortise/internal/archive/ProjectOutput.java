package dev.mortise.internal.archive;

import dev.mortise.internal.index.ClassUses;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what the build of a Maven or Gradle module has made, and tells whether that is whole. */
public final class ProjectOutput {
  /** The folder, in that of the build, where a build tool describes the plug-in. */
  public static final String DESCRIPTION = "mortise/project";

  public static final String MANIFEST = "MANIFEST.MF";
  public static final String LIBRARIES = "libraries.txt";
  public static final String FORMAT = "format 1";

  private static final String CLASS = ".class";

  private ProjectOutput() {}

  /** Lists the files under the names that they would have in the plug-in's jar. */
  public static Folders list(Path module, Limits limits) throws BadPlugin, IOException {
    boolean maven =
        Files.exists(module.resolve("pom.xml"))
            || (!Files.exists(module.resolve("build")) && Files.exists(module.resolve("target")));
    Path build = module.resolve(maven ? "target" : "build");
    Folders listing = new Folders(limits);
    listing.folders.add(module);
    try {
      for (Path output : maven ? List.of(build.resolve("classes")) : outputsOfGradle(build)) {
        listing.add(output);
      }
      Path description = build.resolve(DESCRIPTION);
      if (Files.exists(description.resolve(MANIFEST))) {
        listing.files.put(Jar.MANIFEST, description.resolve(MANIFEST));
      }
      if (Files.exists(description.resolve(LIBRARIES))) {
        addLibraries(description.resolve(LIBRARIES), listing);
      }
    } catch (NoSuchFileException beingCleaned) {
      listing.files.clear();
    }
    return listing;
  }

  private static List<Path> outputsOfGradle(Path build) throws IOException {
    Set<Path> outputs = new TreeSet<>(List.of(build.resolve("resources/main")));
    try (DirectoryStream<Path> languages = Files.newDirectoryStream(build.resolve("classes"))) {
      languages.forEach(language -> outputs.add(language.resolve("main")));
    }
    return List.copyOf(outputs);
  }

  private static void addLibraries(Path file, Folders listing) throws BadPlugin, IOException {
    List<String> lines =
        Stream.of(DescriptorText.lines(DescriptorText.decode(Files.readAllBytes(file))))
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .toList();
    if (lines.isEmpty() || !lines.get(0).equals(FORMAT)) {
      throw BadPlugin.damaged("Its " + file + " must start with the line \"" + FORMAT + "\".");
    }
    for (String line : lines.subList(1, lines.size())) {
      Path library = file.resolveSibling(line);
      if (Files.isDirectory(library)) {
        listing.add(library);
      } else if (Files.exists(library)) {
        String name = "lib/" + FileNames.of(library);
        listing.files.put(
            listing.files.containsKey(name)
                ? "lib/" + listing.files.size() + "-" + FileNames.of(library)
                : name,
            library);
      } else {
        listing.absent.add(library);
      }
    }
  }

  /**
   * Returns what a build has yet to write, or null if nothing seems to be missing.
   *
   * @param before the names of the version that is serving
   */
  public static @Nullable String whatIsMissing(Path module, Folders now, Set<String> before)
      throws IOException {
    if (now.files.keySet().stream().noneMatch(name -> name.endsWith(CLASS))) {
      return "it has no classes in target/classes or build/classes";
    }
    if (!now.absent.isEmpty()) {
      return "its library " + now.absent.get(0) + " is absent";
    }
    Set<String> gone = new TreeSet<>(before);
    gone.removeAll(now.files.keySet());
    for (String name : gone) {
      if (name.equals(Jar.MANIFEST)) {
        return "its descriptor and its list of libraries have been deleted";
      }
      if (name.endsWith(CLASS)
          ? isStillDeclared(module, name)
          : Files.exists(module.resolve("src/main/resources/" + name))) {
        return name + " is absent, though its source is there";
      }
    }
    return gone.isEmpty() ? null : stillUsed(now, gone);
  }

  private static boolean isStillDeclared(Path module, String entry) throws IOException {
    String name = entry.substring(0, entry.length() - CLASS.length());
    Pattern declaration =
        Pattern.compile(
            "(?m)^[^/*\\n]*\\b(class|interface|enum|record|object) "
                + Pattern.quote(name.substring(name.lastIndexOf('/') + 1))
                + "\\b");
    for (String source :
        List.of("java/" + name + ".java", "java/" + name + ".kt", "kotlin/" + name + ".kt")) {
      Path file = module.resolve("src/main/" + source);
      if (Files.exists(file)
          && declaration.matcher(DescriptorText.decode(Files.readAllBytes(file))).find()) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable String stillUsed(Folders now, Set<String> gone) throws IOException {
    for (Map.Entry<String, Path> file : now.files.entrySet()) {
      try {
        for (String used :
            file.getKey().endsWith(CLASS)
                ? new ClassUses(Files.readAllBytes(file.getValue()), true).loaded
                : Set.<String>of()) {
          if (gone.contains(TypeRef.entryOf(used))) {
            return file.getKey() + " uses " + used + ", which is absent";
          }
        }
      } catch (RuntimeException damaged) {
        return file.getKey() + " is half written";
      }
    }
    return null;
  }
}
