package dev.mortise.benchmarks;

import dev.mortise.benchmarks.cold.Task;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.scanning.PluginIndexer;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Generates small plug-ins. Every contender gets the same code, with the annotations and files that
 * its own docs ask for.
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
    OSGI
  }

  private final Path root;
  private final Set<Path> made = new HashSet<>();

  Workloads(Path root) throws IOException {
    this.root = root;
    empty(root);
  }

  static void empty(Path folder) throws IOException {
    try (Stream<Path> old = Files.walk(Files.createDirectories(folder))) {
      for (Path path : old.skip(1).sorted(Comparator.reverseOrder()).toList()) {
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
      case OSGI -> asBundle(jar, packageName, names.toString());
      default -> jar;
    };
  }

  private static PluginJar asBundle(PluginJar jar, String name, String classes) {
    classes
        .lines()
        .forEach(
            part ->
                jar.resource(
                    "OSGI-INF/" + part + ".xml",
                    """
        <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.3.0" name="%1$s">
          <service><provide interface="%2$s"/></service>
          <implementation class="%1$s"/>
        </scr:component>
        """
                        .formatted(part, TASK)));
    return jar.manifest("Bundle-ManifestVersion", "2")
        .manifest("Bundle-SymbolicName", name)
        .manifest("Import-Package", Task.class.getPackageName())
        .manifest("Service-Component", "OSGI-INF/*.xml");
  }

  static Path write(PluginJar jar, Flavour flavour, Path file) throws IOException {
    jar.writeTo(file);
    return flavour == Flavour.INDEXED
        ? jar.resource(PartIndex.PATH, PluginIndexer.index(file, Workloads.class.getClassLoader()))
            .writeTo(file)
        : file;
  }
}
