package dev.mortise.benchmarks;

import dev.mortise.benchmarks.Workloads.Flavour;
import dev.mortise.benchmarks.cold.Task;
import dev.mortise.internal.archive.ProjectOutput;
import dev.mortise.internal.index.JarWriter;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.scanning.PluginIndexer;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Generates plug-ins of real size: one part, and ten megabytes of published libraries. */
final class RealPlugins {
  /**
   * How plug-ins hold their libraries.
   *
   * @param different whether each has them under package names of its own, so that no two have a
   *     class in common
   */
  record Shape(boolean shaded, boolean different) {
    @Override
    public String toString() {
      return (shaded ? "shaded" : "lib/") + (different ? ", different" : ", same");
    }
  }

  private static final List<String> ROOTS =
      List.of("com/google/", "com/fasterxml/", "org/apache/", "kotlin/");

  private static final String PROJECTS_PART = "plugins/p0/Part.class";

  private final Workloads work;
  private final List<Path> libraries;

  RealPlugins(Workloads work, Jvms jvms) throws IOException {
    this.work = work;
    libraries = jvms.jarsOf(Jvms.Library.BUNDLED);
  }

  Workloads work() {
    return work;
  }

  /** Returns a folder of plug-ins whose tasks give the numbers from 0 up. */
  Path folder(Shape shape, Flavour flavour, int count) throws IOException {
    Path folder = Files.createTempDirectory(work.path(""), "real");
    for (int i = 0; i < count; i++) {
      // PF4J finds lib/ only in a zip.
      write(
          shape,
          flavour,
          i,
          i,
          folder.resolve("p" + i + (flavour == Flavour.PF4J && !shape.shaded ? ".zip" : ".jar")));
    }
    return folder;
  }

  Path write(Shape shape, Flavour flavour, int number, int result, Path file) throws IOException {
    int names = shape.different ? number : -1;
    Files.copy(base(shape.shaded, names), file);
    PluginJar own = ownCode(flavour, number, result);
    if (flavour == Flavour.PF4J) {
      own.resource("META-INF/extensions.idx", "plugins.p" + number + ".Part");
    }
    String classes = flavour == Flavour.PF4J && !shape.shaded ? "classes/" : "";
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      for (Map.Entry<String, byte[]> entry : own.entries().entrySet()) {
        put(zip.getPath(classes + entry.getKey()), relocated(entry.getValue(), names));
      }
    }
    if (flavour == Flavour.INDEXED) {
      byte[] index = PluginIndexer.index(file, hostWithoutLibraries());
      try (FileSystem zip = FileSystems.newFileSystem(file)) {
        put(zip.getPath(PartIndex.PATH), index);
      }
    }
    return file;
  }

  private static PluginJar ownCode(Flavour flavour, int number, int result) {
    String annotation =
        flavour == Flavour.PF4J
            ? "@org.pf4j.Extension"
            : "@dev.mortise.Export(" + Task.class.getName() + ".class)";
    return PluginJar.ofSource(
            "package plugins.p%d; %s public class Part implements %s { public long run() { return org.apache.commons.lang3.CharUtils.toIntValue('0') + %d; } }"
                .formatted(number, annotation, Task.class.getName(), result))
        .id("p" + number, "1.0.0");
  }

  /** Returns a Maven module that has the libraries, and no class yet. */
  Path project() throws IOException {
    Path module = Files.createTempDirectory(work.path(""), "project");
    Files.createDirectories(classFileOf(module).getParent());
    List<String> lines = new ArrayList<>(List.of(ProjectOutput.FORMAT));
    libraries.forEach(library -> lines.add(library.toString()));
    Path description = module.resolve("target").resolve(ProjectOutput.DESCRIPTION);
    Files.write(Files.createDirectories(description).resolve(ProjectOutput.LIBRARIES), lines);
    return module;
  }

  static Path classFileOf(Path module) {
    return module.resolve("target/classes").resolve(PROJECTS_PART);
  }

  /** Returns a class file for the project's part, whose task gives a result. */
  Path compiled(int result) throws IOException {
    return Files.write(
        work.path("Part-" + result + ".class"),
        Objects.requireNonNull(ownCode(Flavour.UNINDEXED, 0, result).entries().get(PROJECTS_PART)));
  }

  /** An index holds only beside the host that it was made for, and this JVM has far more. */
  private static ClassLoader hostWithoutLibraries() {
    return new ClassLoader(ClassLoader.getPlatformClassLoader()) {
      @Override
      protected @Nullable URL findResource(String name) {
        return name.startsWith("dev/mortise/") || name.startsWith("jakarta/inject/")
            ? ClassLoader.getSystemResource(name)
            : null;
      }

      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        return findResource(name.replace('.', '/') + ".class") == null
            ? super.findClass(name)
            : Class.forName(name);
      }
    };
  }

  private static void put(Path entry, byte[] bytes) throws IOException {
    Files.createDirectories(entry.toAbsolutePath().getParent());
    Files.write(entry, bytes);
  }

  /** Returns a jar of the libraries alone, which is made once. */
  private Path base(boolean shaded, int names) throws IOException {
    Path file = work.path("libraries-" + shaded + names + ".jar");
    if (!Files.exists(file)) {
      try (JarWriter out = new JarWriter(file)) {
        for (Path library : libraries) {
          if (shaded) {
            copy(library, names, out);
          } else {
            out.add(
                "lib/" + library.getFileName(),
                names < 0 ? Files.readAllBytes(library) : repacked(library, names));
          }
        }
        out.commit();
      }
    }
    return file;
  }

  private byte[] repacked(Path library, int names) throws IOException {
    Path file = work.path("library.jar");
    try (JarWriter out = new JarWriter(file)) {
      copy(library, names, out);
      out.commit();
    }
    return Files.readAllBytes(file);
  }

  private static void copy(Path library, int names, JarWriter out) throws IOException {
    try (ZipFile jar = new ZipFile(library.toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (!entry.isDirectory()
            && !entry.getName().startsWith("META-INF/")
            && !entry.getName().equals("module-info.class")) {
          try (InputStream in = jar.getInputStream(entry)) {
            out.add(relocated(entry.getName(), names), relocated(in.readAllBytes(), names));
          }
        }
      }
    }
  }

  private static byte[] relocated(byte[] bytes, int names) {
    return relocated(new String(bytes, StandardCharsets.ISO_8859_1), names)
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  /** The names keep their lengths, so the class files stay valid. */
  private static String relocated(String text, int names) {
    for (String root : names < 0 ? List.<String>of() : ROOTS) {
      text = text.replace(root, "%c%02d%s".formatted(root.charAt(0), names, root.substring(3)));
    }
    return text;
  }

  /** Returns the names of the class files in some jars. */
  static List<String> classFilesIn(List<Path> jars) throws IOException {
    List<String> names = new ArrayList<>();
    for (Path each : jars) {
      try (ZipFile jar = new ZipFile(each.toFile())) {
        jar.stream()
            .map(ZipEntry::getName)
            .filter(name -> name.endsWith(".class"))
            .forEach(names::add);
      }
    }
    return names;
  }

  /** Returns how many class files a plug-in has. */
  int classesIn(Shape shape) throws IOException {
    List<String> names = classFilesIn(libraries);
    if (shape.shaded || shape.different) {
      names.removeIf(name -> name.startsWith("META-INF/") || name.equals("module-info.class"));
    }
    return names.size() + 1;
  }
}
