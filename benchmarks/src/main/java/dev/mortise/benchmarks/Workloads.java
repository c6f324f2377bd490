package dev.mortise.benchmarks;

import dev.mortise.benchmarks.cold.Task;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.scanning.PluginIndexer;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Generates the jars. Every contender gets the same code, with the annotations and files that its
 * own docs ask for.
 */
final class Workloads {
  static final int JARS = 50;
  static final int PARTS_PER_JAR = 20;

  private static final int OTHER_CLASSES_PER_JAR = 40;
  private static final String TASK = Task.class.getName();

  /** How the parts of a jar are declared. */
  enum Flavour {
    INDEXED,
    UNINDEXED,
    PF4J,
    SERVICES,
    GUICE,
    PLAIN
  }

  private final Path root;
  private final Set<Path> made = new HashSet<>();

  Workloads(Path root) throws IOException {
    this.root = root;
    try (Stream<Path> old = Files.walk(Files.createDirectories(root))) {
      for (Path path : old.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  Path path(String name) {
    return root.resolve(name);
  }

  /** Returns a folder of plug-ins whose tasks give the numbers from 0 up. */
  Path plugins(Flavour flavour, int jars) throws IOException {
    Path folder = path(flavour + "-" + jars);
    for (int i = 0; i < jars && !made.contains(folder); i++) {
      write(plugin(flavour, i, 0), flavour, folder.resolve("p" + i + ".jar"));
    }
    made.add(folder);
    return folder;
  }

  /**
   * Returns a version of the first plug-in whose tasks give numbers that are higher by an offset.
   */
  Path replacement(int offset) throws IOException {
    return write(
        plugin(Flavour.INDEXED, 0, offset),
        Flavour.INDEXED,
        path("replacement-" + offset + ".jar"));
  }

  private static PluginJar plugin(Flavour flavour, int number, int offset) {
    String packageName = "plugins.p" + number;
    StringBuilder source = new StringBuilder("package " + packageName + ";\n");
    StringBuilder names = new StringBuilder();
    for (int i = 0; i < PARTS_PER_JAR; i++) {
      int id = number * PARTS_PER_JAR + i;
      source.append(
          switch (flavour) {
            case INDEXED, UNINDEXED ->
                "@dev.mortise.Export(%s.class) @dev.mortise.ExportMetadata(key = \"id\", value = \"%d\") "
                    .formatted(TASK, id);
            case PF4J -> "@org.pf4j.Extension ";
            default -> "";
          });
      source.append(
          "public class Part%d implements %s { public long run() { return %d; } }\n"
              .formatted(i, TASK, id + offset));
      names.append(packageName).append(".Part").append(i).append('\n');
    }
    for (int i = 0; i < OTHER_CLASSES_PER_JAR; i++) {
      source.append(
          "public class Other%d { private final java.util.List<String> items = new java.util.ArrayList<>(); public void add(String item) { items.add(item.trim()); } public int size() { return items.size() + %d; } }\n"
              .formatted(i, i));
    }
    PluginJar jar = PluginJar.ofSource(source.toString()).id("p" + number, "1.0.0");
    return switch (flavour) {
      case PF4J -> jar.resource("META-INF/extensions.idx", names.toString());
      case SERVICES -> jar.resource("META-INF/services/" + TASK, names.toString());
      default -> jar;
    };
  }

  /** Returns a jar of shared parts, each but the first with three constructor imports. */
  Path application(Flavour flavour, int parts) throws IOException {
    StringBuilder source = new StringBuilder("package app;\n");
    StringBuilder byHand =
        new StringBuilder(
            "public class ByHand implements " + TASK + " { public long run() { long sum = 0;\n");
    for (int i = 0; i < parts; i++) {
      int[] imports = importsOf(i);
      String parameters =
          imports.length == 0
              ? ""
              : "Part%d a, Part%d b, Part%d c".formatted(imports[0], imports[1], imports[2]);
      source.append(
          flavour == Flavour.INDEXED
              ? "@dev.mortise.Export "
              : flavour == Flavour.GUICE ? "@jakarta.inject.Singleton " : "");
      source.append(
          "public class Part%d implements %s { private final long value; %s public Part%d(%s) { value = %s; } public long run() { return value; } }\n"
              .formatted(
                  i,
                  TASK,
                  flavour == Flavour.GUICE ? "@jakarta.inject.Inject" : "",
                  i,
                  parameters,
                  imports.length == 0 ? "1" : "(a.run() + b.run() + c.run() + " + i + ") % 1009"));
      byHand.append(
          "Part%d p%d = new Part%d(%s); sum += p%d.run();\n"
              .formatted(
                  i,
                  i,
                  i,
                  String.join(", ", IntStream.of(imports).mapToObj(other -> "p" + other).toList()),
                  i));
    }
    source.append(flavour == Flavour.PLAIN ? byHand + "return sum; } }" : "");
    return write(
        PluginJar.ofSource(source.toString()),
        flavour,
        path("app-" + flavour + "-" + parts + ".jar"));
  }

  /** Returns the sum of what the parts of an application give. */
  static long sumOfApplication(int parts) {
    long[] values = new long[parts];
    for (int i = 0; i < parts; i++) {
      values[i] =
          i == 0
              ? 1
              : (IntStream.of(importsOf(i)).mapToLong(other -> values[other]).sum() + i) % 1009;
    }
    return Arrays.stream(values).sum();
  }

  private static int[] importsOf(int part) {
    return part == 0 ? new int[0] : new int[] {part / 2, part / 3, part * 4 / 5};
  }

  private static Path write(PluginJar jar, Flavour flavour, Path file) throws IOException {
    jar.writeTo(file);
    return flavour == Flavour.INDEXED
        ? jar.resource(PartIndex.PATH, PluginIndexer.index(file, Workloads.class.getClassLoader()))
            .writeTo(file)
        : file;
  }
}
