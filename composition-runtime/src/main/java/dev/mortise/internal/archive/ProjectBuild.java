package dev.mortise.internal.archive;

import dev.mortise.internal.index.ClassUses;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * One state of a project's output. Nothing marks that as whole, so it is compared with its sources.
 */
public final class ProjectBuild {
  private static final String CLASS = ".class";
  private static final Pattern PACKAGE = Pattern.compile("(?m)^\\s*package\\s+([\\w.]+)");

  /** A declaration that is not indented, and so not that of a nested class. */
  private static final Pattern DECLARATION =
      Pattern.compile(
          "(?m)^(?:[@\\w][^/*{\\n]*?)?\\b(?:class|interface|enum|record|object) +(?!class\\b)(\\w+)");

  /** The names of its files, and of the classes in its libraries. */
  public final Set<String> names;

  private final Path module;
  private final Folders output;
  private @Nullable String brokenLibrary;
  private @Nullable Set<String> declared;

  public ProjectBuild(Path module, Folders output) throws IOException {
    this.module = module;
    this.output = output;
    names = new HashSet<>(output.files.keySet());
    for (Map.Entry<String, Path> file : output.files.entrySet()) {
      if (Layout.isLibrary(file.getKey())) {
        try (ZipFile library = new ZipFile(file.getValue().toFile())) {
          library.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.endsWith(CLASS))
              .forEach(names::add);
        } catch (ZipException beingWritten) {
          brokenLibrary = file.getValue() + " is half written";
        }
      }
    }
  }

  /**
   * Returns what the build has yet to write, or null if nothing seems to be missing.
   *
   * @param before the {@link #names} of the version that is serving
   */
  public @Nullable String whatIsMissing(Set<String> before, ClassLoader host) throws IOException {
    if (output.files.keySet().stream().noneMatch(name -> name.endsWith(CLASS))) {
      return "it has no classes in target/classes or build/classes";
    }
    if (brokenLibrary != null || !output.absent.isEmpty()) {
      return "its library "
          + (brokenLibrary != null ? brokenLibrary : output.absent.get(0) + " is absent");
    }
    for (Map.Entry<String, Path> file : output.files.entrySet()) {
      try {
        for (String used :
            file.getKey().endsWith(CLASS)
                ? new ClassUses(Files.readAllBytes(file.getValue()), true).loaded
                : Set.<String>of()) {
          String entry = TypeRef.entryOf(used);
          if (!names.contains(entry)
              && !used.startsWith("java.")
              && (before.contains(entry) || isDeclared(entry))
              && host.getResource(entry) == null) {
            return file.getKey() + " uses " + used + ", which is absent";
          }
        }
      } catch (RuntimeException damaged) {
        return file.getKey() + " is half written";
      }
    }
    for (String name : new TreeSet<>(before)) {
      if (!names.contains(name) && name.equals(Jar.MANIFEST)) {
        return "its descriptor and its list of libraries have been deleted";
      }
      if (!names.contains(name)
          && (name.endsWith(CLASS)
              ? isDeclared(name)
              : Files.exists(module.resolve("src/main/resources/" + name)))) {
        return name + " is absent, though its source is there";
      }
    }
    return null;
  }

  private boolean isDeclared(String entry) throws IOException {
    if (declared == null) {
      declared = new HashSet<>();
      Path sources = module.resolve("src/main");
      try (Stream<Path> files = Files.isDirectory(sources) ? Files.walk(sources) : Stream.empty()) {
        for (Path file :
            files
                .filter(
                    each ->
                        !each.startsWith(sources.resolve("resources"))
                            && each.toString().matches(".*\\.(java|kt)"))
                .toList()) {
          String text = DescriptorText.decode(Files.readAllBytes(file));
          Matcher name = PACKAGE.matcher(text);
          String folder = name.find() ? name.group(1).replace('.', '/') + "/" : "";
          declared.addAll(
              DECLARATION
                  .matcher(text)
                  .results()
                  .map(each -> folder + each.group(1) + CLASS)
                  .toList());
        }
      } catch (UncheckedIOException beingSaved) {
        throw new IOException(beingSaved);
      }
    }
    return declared.contains(entry);
  }
}
