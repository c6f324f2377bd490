package dev.mortise.internal.archive;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds what the build of a Maven or Gradle module has made. */
public final class ProjectOutput {
  /** The folder, in that of the build, where a build tool describes the plug-in. */
  public static final String DESCRIPTION = "mortise/project";

  public static final String MANIFEST = "MANIFEST.MF";
  public static final String LIBRARIES = "libraries.txt";
  public static final String FORMAT = "format 1";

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
}
