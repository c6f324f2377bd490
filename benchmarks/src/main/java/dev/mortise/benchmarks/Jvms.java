package dev.mortise.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs contenders in fresh JVMs with default flags, each with only its own libraries on the class
 * path.
 */
final class Jvms {
  /** The jars of each library, by the start of their paths. */
  enum Library {
    NONE(),
    MORTISE("composition-api", "composition-runtime", "jakarta.inject", "classgraph", "slf4j"),
    CLASSGRAPH("classgraph"),
    PF4J("pf4j", "java-semver", "slf4j"),
    FELIX("org.apache.felix.framework"),
    FELIX_BUNDLES("org.apache.felix.scr", "org.osgi.service.component", "org.osgi.util"),
    GUICE("guice.jar", "guava", "failureaccess", "aopalliance", "jakarta.inject"),
    SISU(
        "org.eclipse.sisu",
        "sisu.guice",
        "asm.jar",
        "guava",
        "failureaccess",
        "aopalliance",
        "jakarta.inject",
        "javax.inject"),
    AVAJE("avaje-(?!inject-generator)", "jakarta.inject"),
    DAGGER("dagger.jar", "jakarta.inject", "javax.inject"),
    SPRING("spring-(?!web|test)", "commons-logging", "micrometer"),
    GUAVA("guava", "failureaccess"),
    BUNDLED(
        "guava", "failureaccess", "jackson", "commons-lang3", "commons-math3", "kotlin-stdlib.jar");

    private final String prefixes;

    Library(String... prefixes) {
      this.prefixes = String.join("|", prefixes);
    }
  }

  /** What must happen before each run, and is not timed. */
  interface Preparation {
    void run() throws IOException, InterruptedException;
  }

  /** A command, and the result that it must print. */
  record Contender(
      String name, List<String> command, long expected, Path temporary, Preparation preparation) {
    /** Returns the same with an empty temporary folder in each run, and so without a cache. */
    Contender everFirst() {
      return after(() -> Workloads.empty(temporary));
    }

    Contender after(Preparation other) {
      return new Contender(name, command, expected, temporary, other);
    }

    Contender sharingCacheWith(Contender other) {
      return new Contender(name, command, expected, other.temporary, preparation);
    }
  }

  private static final int ROUNDS = Integer.getInteger("rounds", 11);

  private final Path target;

  Jvms(Path target) {
    this.target = target;
  }

  Contender contender(
      String name,
      Library library,
      List<Path> jars,
      Class<?> main,
      long expected,
      Object... arguments)
      throws IOException {
    StringJoiner classPath =
        new StringJoiner(File.pathSeparator).add(target.resolve("benchmarks.jar").toString());
    jars.forEach(jar -> classPath.add(jar.toString()));
    jarsOf(library).forEach(jar -> classPath.add(jar.toString()));
    List<String> command = new ArrayList<>(List.of("-cp", classPath.toString(), main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    Path temporary =
        Files.createTempDirectory(Files.createDirectories(target.resolve("work")), "tmp");
    return new Contender(name, command, expected, temporary, () -> {});
  }

  String classPathOf(Library library) throws IOException {
    return jarsOf(library).stream()
        .map(Path::toString)
        .collect(Collectors.joining(File.pathSeparator));
  }

  List<Path> jarsOf(Library library) throws IOException {
    Path folder = target.resolve("lib");
    try (Stream<Path> jars = Files.walk(folder)) {
      return jars.filter(
              jar ->
                  library != Library.NONE
                      && folder.relativize(jar).toString().matches("(" + library.prefixes + ").*"))
          .sorted()
          .toList();
    }
  }

  /** Runs the contenders in turn, round after round, and returns the median of each figure. */
  Figures race(List<Contender> contenders) throws IOException, InterruptedException {
    return race(contenders, ROUNDS);
  }

  Figures race(List<Contender> contenders, int rounds) throws IOException, InterruptedException {
    Figures figures = new Figures();
    // The first round fills the file system's cache, and Mortise's where it has one.
    for (int round = 0; round <= rounds; round++) {
      System.err.println(
          "round "
              + round
              + " of "
              + rounds
              + ": "
              + contenders.stream().map(Contender::name).toList());
      for (Contender contender : contenders) {
        run(contender, round == 0 ? new Figures() : figures);
      }
    }
    return figures;
  }

  static void run(Contender contender, Figures figures) throws IOException, InterruptedException {
    contender.preparation.run();
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + contender.temporary));
    command.addAll(contender.command);
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    int exit = process.waitFor();
    figures.add(contender.name, "ms", (System.nanoTime() - start) / 1e6);
    if (exit != 0 || !output.lines().toList().contains("result " + contender.expected)) {
      throw new IllegalStateException(
          contender.name
              + " should give "
              + contender.expected
              + ", but ended with "
              + exit
              + " and printed:\n"
              + output);
    }
    output
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(line -> figures.add(contender.name, line[0], Double.parseDouble(line[1])));
  }
}
