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
import java.util.stream.Stream;

/**
 * Runs contenders in fresh JVMs with default flags, each with only its own libraries on the class
 * path.
 */
final class Jvms {
  /** The jars of each library, by the start of their names. */
  enum Library {
    NONE(),
    MORTISE("composition-api", "composition-runtime", "jakarta.inject", "classgraph", "slf4j"),
    CLASSGRAPH("classgraph"),
    PF4J("pf4j", "java-semver", "slf4j"),
    GUICE("guice", "guava", "failureaccess", "aopalliance", "jakarta.inject"),
    SPRING("spring-", "commons-logging", "micrometer");

    private final String prefixes;

    Library(String... prefixes) {
      this.prefixes = String.join("|", prefixes);
    }
  }

  /** A command, and the result that it must print. */
  record Contender(String name, List<String> command, long expected) {}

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
    try (Stream<Path> libraries = Files.list(target.resolve("lib"))) {
      libraries
          .filter(
              jar ->
                  library != Library.NONE
                      && jar.getFileName().toString().matches("(" + library.prefixes + ").*"))
          .sorted()
          .forEach(jar -> classPath.add(jar.toString()));
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath.toString(),
                main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return new Contender(name, command, expected);
  }

  /** Runs the contenders in turn, round after round, and returns the median of each figure. */
  Figures race(List<Contender> contenders) throws IOException, InterruptedException {
    Figures figures = new Figures();
    // The first round fills the file system's cache, and Mortise's where it has one.
    for (int round = 0; round <= ROUNDS; round++) {
      System.err.println(
          "round "
              + round
              + " of "
              + ROUNDS
              + ": "
              + contenders.stream().map(Contender::name).toList());
      for (Contender contender : contenders) {
        run(contender, round == 0 ? new Figures() : figures);
      }
    }
    return figures;
  }

  private static void run(Contender contender, Figures figures)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(contender.command)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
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
