package dev.mortise.benchmarks;

import java.nio.file.Path;
import java.util.List;

/** The entry point: {@code TARGET_FOLDER [cold] [real] [scale] [swap] [warm]}. */
public final class Benchmarks {
  private static final List<String> SUITES = List.of("cold", "real", "scale", "swap", "warm");

  private Benchmarks() {}

  public static void main(String[] arguments) throws Exception {
    List<String> chosen =
        arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : SUITES;
    if (!SUITES.containsAll(chosen)) {
      System.err.println("Usage: benchmarks/run " + SUITES);
      System.exit(2);
    }
    Path target = Path.of(arguments[0]).toAbsolutePath();
    Workloads work = new Workloads(target.resolve("work"));
    Jvms jvms = new Jvms(target);
    Table table = new Table();
    if (chosen.contains("cold")) {
      new ColdSuite(work, jvms, table).run();
    }
    if (chosen.contains("real")) {
      new RealSizeSuite(new RealPlugins(work, jvms), jvms, table).run();
    }
    if (chosen.contains("scale")) {
      new GrowthSuite(work, jvms, table).parts();
    }
    if (chosen.contains("swap")) {
      new GrowthSuite(work, jvms, table).swaps();
    }
    if (chosen.contains("warm")) {
      new WarmSuite(table).run();
    }
    System.out.printf(
        "Java %s, %d cores, %s %s%n%n%s",
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        table);
  }
}
