package dev.mortise.benchmarks;

import dev.mortise.benchmarks.cold.Task;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generates jars of shared parts, each but the first with three constructor imports. */
record Applications(Workloads work) {
  private static final String TASK = Task.class.getName();
  private static final String SINGLETON = "@jakarta.inject.Singleton";
  private static final String INJECT = "@jakarta.inject.Inject";

  Path mortise(int parts) throws IOException {
    return Workloads.write(
        PluginJar.ofSource(sources(parts, "@dev.mortise.Export", "")),
        Workloads.Flavour.INDEXED,
        work.path("app-" + parts + ".jar"));
  }

  Path guice(int parts) {
    return PluginJar.ofSource(sources(parts, SINGLETON, INJECT))
        .writeTo(work.path("app-guice.jar"));
  }

  Path plain(int parts) {
    String main =
        each(
            parts,
            i ->
                "Part%1$d p%1$d = new Part%1$d(%2$s); sum += p%1$d.run();"
                    .formatted(
                        i,
                        IntStream.of(importsOf(i))
                            .mapToObj(other -> "p" + other)
                            .collect(Collectors.joining(", "))));
    return PluginJar.ofSource(sources(parts, "", ""))
        .source(main(main))
        .writeTo(work.path("app-plain.jar"));
  }

  Path sisu(int parts) {
    String main =
        "var space = new org.eclipse.sisu.space.URLClassSpace(Main.class.getClassLoader());"
            + "var injector = com.google.inject.Guice.createInjector(new org.eclipse.sisu.wire.WireModule(new org.eclipse.sisu.space.SpaceModule(space, org.eclipse.sisu.space.BeanScanning.INDEX, false)));"
            + each(parts, "sum += injector.getInstance(Part%d.class).run();"::formatted);
    return PluginJar.ofSource(
            sources(parts, "@javax.inject.Named @javax.inject.Singleton", "@javax.inject.Inject"))
        .source(main(main))
        .resource("META-INF/sisu/javax.inject.Named", each(parts, i -> "app.Part" + i))
        .writeTo(work.path("app-sisu.jar"));
  }

  Path avaje(int parts) throws IOException {
    String main =
        "var beans = io.avaje.inject.BeanScope.builder().build();"
            + each(parts, "sum += beans.get(Part%d.class).run();"::formatted);
    return processed("avaje", "io.avaje.inject.generator.InjectProcessor", parts, main(main));
  }

  Path dagger(int parts) throws IOException {
    String main =
        "Parts parts = DaggerParts.create();" + each(parts, "sum += parts.p%d().run();"::formatted);
    String component =
        SINGLETON
            + " @dagger.Component interface Parts {"
            + each(parts, "Part%1$d p%1$d();"::formatted)
            + "}";
    return processed(
        "dagger", "dagger.internal.codegen.ComponentProcessor", parts, main(main) + component);
  }

  /** Compiles the parts with an annotation processor that generates their wiring. */
  private Path processed(String name, String processor, int parts, String main) throws IOException {
    Path folder = Files.createDirectories(work.path(name));
    Path classes = Files.createDirectories(folder.resolve("classes"));
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-nowarn",
                "-processor",
                processor,
                "-d",
                classes.toString(),
                "-s",
                folder.toString()));
    arguments.add(Files.writeString(folder.resolve("Main.java"), main).toString());
    String[] sources = sources(parts, SINGLETON, INJECT);
    for (int i = 0; i < parts; i++) {
      arguments.add(Files.writeString(folder.resolve("Part" + i + ".java"), sources[i]).toString());
    }
    Path jar = work.path("app-" + name + ".jar");
    run("javac", arguments);
    run("jar", List.of("--create", "--file", jar.toString(), "-C", classes.toString(), "."));
    return jar;
  }

  private static void run(String tool, List<String> arguments) throws IOException {
    if (ToolProvider.findFirst(tool)
            .orElseThrow()
            .run(System.err, System.err, arguments.toArray(String[]::new))
        != 0) {
      throw new IOException(tool + " failed");
    }
  }

  private static String each(int parts, IntFunction<String> line) {
    return IntStream.range(0, parts).mapToObj(line).collect(Collectors.joining("\n"));
  }

  private static String main(String statements) {
    return "package app; public class Main implements "
        + TASK
        + " { public long run() { long sum = 0; "
        + statements
        + " return sum; } }";
  }

  private static String[] sources(int parts, String onClass, String onConstructor) {
    String[] sources = new String[parts];
    for (int i = 0; i < parts; i++) {
      int[] imports = importsOf(i);
      sources[i] =
          "package app; %s public class Part%d implements %s { private final long value; %s public Part%d(%s) { value = %s; } public long run() { return value; } }"
              .formatted(
                  onClass,
                  i,
                  TASK,
                  onConstructor,
                  i,
                  i == 0
                      ? ""
                      : "Part%d a, Part%d b, Part%d c"
                          .formatted(imports[0], imports[1], imports[2]),
                  i == 0 ? "1" : "(a.run() + b.run() + c.run() + " + i + ") % 1009");
    }
    return sources;
  }

  /** Returns the sum of what the parts give. */
  static long sumOf(int parts) {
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
}
