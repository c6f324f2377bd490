package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.archive.PluginArchive;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the libraries that a plug-in's manifest names in {@code Class-Path} in vain. */
final class ClassPathHeader {
  private static final int MOST_NAMED = 5;

  private ClassPathHeader() {}

  /** Returns what to say of them, or null. A library's own header names optional ones. */
  static @Nullable String complaint(Jar jar, PluginArchive archive) throws IOException {
    Set<String> bundled =
        archive.jars.stream().map(each -> fileNameOf(each.library)).collect(Collectors.toSet());
    List<String> missing =
        Stream.of(jar.manifest().getOrDefault("class-path", "").split("\\s+", -1))
            .filter(name -> !name.isEmpty() && !name.equals(".") && !name.equals("./"))
            .filter(
                name ->
                    name.endsWith("/") || !bundled.contains(fileNameOf(name).replace("%20", " ")))
            .toList();
    return missing.isEmpty()
        ? null
        : "Its manifest's Class-Path is not followed, so it does not get "
            + String.join(", ", missing.subList(0, Math.min(MOST_NAMED, missing.size())))
            + (missing.size() > MOST_NAMED ? " and " + (missing.size() - MOST_NAMED) + " more" : "")
            + ". Pack the libraries into its lib/ folder, or put it and them into one subfolder. If the host provides them, leave the header out.";
  }

  private static String fileNameOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
