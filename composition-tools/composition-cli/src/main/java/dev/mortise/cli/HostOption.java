package dev.mortise.cli;

import dev.mortise.internal.index.HostClassPath;
import dev.mortise.internal.index.JarWriter;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import picocli.CommandLine.Option;

/** The option {@code --host}, and the class loader that it stands for. */
final class HostOption {
  private static final String BOOT_CLASSES = "BOOT-INF/classes/";

  @Option(
      names = "--host",
      paramLabel = "CLASSPATH",
      description =
          "The host's class path: jars, Spring Boot jars, class folders and folders of jars,"
              + " joined by '${sys:path.separator}'. Repeatable.")
  private List<String> classPaths = new ArrayList<>();

  boolean isGiven() {
    return !classPaths.isEmpty();
  }

  URLClassLoader open(Scratch scratch) throws IOException {
    List<Path> entries = new ArrayList<>();
    for (String entry : String.join(File.pathSeparator, classPaths).split(File.pathSeparator, -1)) {
      if (!entry.isEmpty()) {
        add(Path.of(entry.replaceFirst("\\*$", "")), entries, scratch);
      }
    }
    return HostClassPath.open(entries);
  }

  private static void add(Path path, List<Path> entries, Scratch scratch) throws IOException {
    if (!Files.exists(path)) {
      throw new WrongCall("--host names " + path + ", which does not exist.");
    }
    if (!Files.isDirectory(path)) {
      addJar(path, entries, scratch);
      return;
    }
    entries.add(path);
    try (Stream<Path> files = Files.list(path)) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        addJar(jar, entries, scratch);
      }
    }
  }

  private static void addJar(Path file, List<Path> entries, Scratch scratch) throws IOException {
    if (entries.contains(file)) {
      return;
    }
    try (JarFile jar = new JarFile(file.toFile(), false)) {
      if (jar.stream().anyMatch(entry -> entry.getName().startsWith(BOOT_CLASSES))) {
        unpackBoot(jar, scratch.newFolder().resolve(file.getFileName()), entries, scratch);
      } else {
        entries.add(file);
        for (Path named : classPathOf(jar, file)) {
          // Here a folder stands for its classes only, not for the jars in it.
          if (Files.isDirectory(named)) {
            entries.add(named);
          } else {
            addJar(named, entries, scratch);
          }
        }
      }
    } catch (ZipException e) {
      throw new WrongCall("--host names " + file + ", which is no jar: " + e.getMessage());
    }
  }

  /** Returns what the manifest's Class-Path names. Like the JVM, it passes over what is absent. */
  private static List<Path> classPathOf(JarFile jar, Path file) throws IOException {
    Manifest manifest = jar.getManifest();
    String names = manifest == null ? null : manifest.getMainAttributes().getValue("Class-Path");
    return Stream.ofNullable(names)
        .flatMap(text -> Stream.of(text.strip().split(" +")))
        .filter(name -> !name.isEmpty())
        .map(name -> name.replaceFirst("^file:", "").replace("%20", " "))
        .map(name -> file.toAbsolutePath().resolveSibling(name).normalize())
        .filter(Files::exists)
        .toList();
  }

  private static void unpackBoot(ZipFile jar, Path classes, List<Path> entries, Scratch scratch)
      throws IOException {
    entries.add(classes);
    try (JarWriter out = new JarWriter(classes)) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName();
        try (InputStream in = jar.getInputStream(entry)) {
          if (name.startsWith(BOOT_CLASSES) && !entry.isDirectory()) {
            out.add(name.substring(BOOT_CLASSES.length()), in.readAllBytes());
          } else if (name.matches("BOOT-INF/lib/[^/\\\\:]+\\.jar")) {
            Path library = scratch.newFolder().resolve(name.substring(name.lastIndexOf('/') + 1));
            Files.copy(in, library);
            entries.add(library);
          }
        }
      }
      out.commit();
    }
  }
}
