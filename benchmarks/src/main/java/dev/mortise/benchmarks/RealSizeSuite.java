package dev.mortise.benchmarks;

import dev.mortise.benchmarks.Jvms.Contender;
import dev.mortise.benchmarks.Jvms.Library;
import dev.mortise.benchmarks.RealPlugins.Shape;
import dev.mortise.benchmarks.Workloads.Flavour;
import dev.mortise.benchmarks.cold.InflateClasses;
import dev.mortise.benchmarks.cold.LoadLibrary;
import dev.mortise.benchmarks.cold.MortisePlugins;
import dev.mortise.benchmarks.cold.MortiseRecompiles;
import dev.mortise.benchmarks.cold.MortiseReplacements;
import dev.mortise.benchmarks.cold.Pf4jPlugins;
import dev.mortise.benchmarks.cold.Task;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Plug-ins that bundle ten megabytes of libraries each, in fresh JVMs. */
record RealSizeSuite(RealPlugins plugins, Jvms jvms, Table table) {
  private static final int ROUNDS = 7;
  private static final int FEW = 10;
  private static final int MANY = 100;
  private static final int REPLACEMENTS = 5;

  void run() throws IOException, InterruptedException {
    for (boolean shaded : List.of(true, false)) {
      for (boolean different : List.of(false, true)) {
        start(new Shape(shaded, different));
      }
    }
    for (boolean shaded : List.of(true, false)) {
      replace(new Shape(shaded, false), Flavour.UNINDEXED);
      replace(new Shape(shaded, false), Flavour.INDEXED);
    }
    recompile();
    grow(new Shape(false, true));
    loadGuava();
  }

  private Contender mortise(String name, Path folder, int count) throws IOException {
    return jvms.contender(
        name, Library.MORTISE, List.of(), MortisePlugins.class, count * (count - 1L) / 2, folder);
  }

  private void start(Shape shape) throws IOException, InterruptedException {
    Path plain = plugins.folder(shape, Flavour.UNINDEXED, FEW);
    Figures figures =
        jvms.race(
            List.of(
                mortise("first", plain, FEW).everFirst(),
                mortise("second", plain, FEW),
                mortise("indexed", plugins.folder(shape, Flavour.INDEXED, FEW), FEW).everFirst(),
                jvms.contender(
                    "PF4J",
                    Library.PF4J,
                    List.of(),
                    Pf4jPlugins.class,
                    FEW * (FEW - 1L) / 2,
                    plugins.folder(shape, Flavour.PF4J, FEW)),
                jvms.contender(
                    "inflating",
                    Library.NONE,
                    List.of(),
                    InflateClasses.class,
                    (long) FEW * plugins.classesIn(shape),
                    plain)),
            ROUNDS);
    double pf4j = figures.of("PF4J", "ms");
    table.compare(
        "real size (" + shape + "): no index, first start",
        figures.of("first", "ms"),
        "inflating all",
        figures.of("inflating", "ms"),
        "ms",
        1);
    table.compare(
        "its peak memory",
        figures.of("first", "peakKiB") / 1024,
        "PF4J",
        figures.of("PF4J", "peakKiB") / 1024,
        "MiB",
        2);
    table.compare("the second start", figures.of("second", "ms"), "PF4J", pf4j, "ms", 1.1);
    table.compare("indexed", figures.of("indexed", "ms"), "PF4J", pf4j, "ms", 1);
  }

  private void replace(Shape shape, Flavour flavour) throws IOException, InterruptedException {
    Path folder = plugins.folder(shape, flavour, FEW);
    Path versions = Files.createTempDirectory(plugins.work().path(""), "versions");
    Path original = Files.copy(folder.resolve("p0.jar"), versions.resolve("0.jar"));
    List<Object> arguments = new ArrayList<>(List.of(folder, "p0.jar"));
    for (int i = 1; i <= REPLACEMENTS; i++) {
      arguments.add(plugins.write(shape, flavour, 0, i, versions.resolve(i + ".jar")));
    }
    // The host starts for the second time, and has seen none of the versions.
    Contender earlier = mortise("earlier", folder, FEW).everFirst();
    Contender host =
        jvms.contender(
                "host",
                Library.MORTISE,
                List.of(),
                MortiseReplacements.class,
                REPLACEMENTS,
                arguments.toArray())
            .sharingCacheWith(earlier)
            .after(
                () -> {
                  Files.copy(
                      original, folder.resolve("p0.jar"), StandardCopyOption.REPLACE_EXISTING);
                  Jvms.run(earlier, new Figures());
                });
    Figures figures = jvms.race(List.of(host), ROUNDS);
    String kind =
        (shape.shaded() ? "shaded" : "lib/")
            + (flavour == Flavour.INDEXED ? ", indexed" : ", no index");
    table.limit(
        "real size (" + kind + "): replace one, same libraries",
        figures.of("host", "medianMs"),
        "ms",
        250);
    table.show("the first time in a JVM", figures.of("host", "firstMs"), "ms");
  }

  private void recompile() throws IOException, InterruptedException {
    Path module = plugins.project();
    List<Object> arguments = new ArrayList<>(List.of(module, RealPlugins.classFileOf(module)));
    for (int i = 0; i <= REPLACEMENTS; i++) {
      arguments.add(plugins.compiled(i));
    }
    Contender host =
        jvms.contender(
            "host",
            Library.MORTISE,
            List.of(),
            MortiseRecompiles.class,
            REPLACEMENTS,
            arguments.toArray());
    Figures figures = jvms.race(List.of(host.everFirst()), ROUNDS);
    table.limit(
        "real size, a project: from a recompile to the new version serving",
        figures.of("host", "medianMs"),
        "ms",
        1000);
    table.limit("the slowest in a JVM", figures.of("host", "slowestMs"), "ms", 1000);
  }

  private void grow(Shape shape) throws IOException, InterruptedException {
    List<Contender> contenders = new ArrayList<>();
    for (int count : List.of(MANY, FEW)) {
      Path folder = plugins.folder(shape, Flavour.UNINDEXED, count);
      contenders.add(mortise("first " + count, folder, count).everFirst());
      contenders.add(mortise("second " + count, folder, count));
    }
    Figures figures = jvms.race(contenders, 3);
    for (String start : List.of("first", "second")) {
      String many = start + " " + MANY;
      String few = start + " " + FEW;
      table.compare(
          "100 of real size (" + shape + "): " + start + " start",
          figures.of(many, "ms"),
          "10:",
          figures.of(few, "ms"),
          "ms",
          10);
      table.compare(
          "its peak memory",
          figures.of(many, "peakKiB") / 1024,
          "10:",
          figures.of(few, "peakKiB") / 1024,
          "MiB",
          10);
    }
  }

  private void loadGuava() throws IOException, InterruptedException {
    List<Path> guava = jvms.jarsOf(Library.GUAVA);
    List<String> names =
        RealPlugins.classFilesIn(guava).stream()
            .filter(name -> !name.contains("-"))
            .map(name -> name.replace(".class", "").replace('/', '.'))
            .toList();
    Path list = Files.write(plugins.work().path("guava.txt"), names);
    PluginJar jar =
        PluginJar.ofSource(
            "package p; @dev.mortise.Export(%1$s.class) class Part implements %1$s { public long run() { return 0; } }"
                .formatted(Task.class.getName()));
    guava.forEach(jar::library);
    Path folder = Files.createDirectories(plugins.work().path("guava"));
    jar.writeTo(folder.resolve("p.jar"));
    List<Object> plain = new ArrayList<>(List.of(list));
    plain.addAll(guava);
    Figures figures =
        jvms.race(
            List.of(
                jvms.contender(
                    "plug-in",
                    Library.MORTISE,
                    List.of(),
                    LoadLibrary.class,
                    names.size(),
                    list,
                    folder),
                jvms.contender(
                    "plain",
                    Library.MORTISE,
                    List.of(),
                    LoadLibrary.class,
                    names.size(),
                    plain.toArray())));
    table.compare(
        "load all of Guava's classes",
        figures.of("plug-in", "loadMs"),
        "URLClassLoader",
        figures.of("plain", "loadMs"),
        "ms",
        1);
  }
}
