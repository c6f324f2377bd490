package dev.mortise.benchmarks;

import dev.mortise.benchmarks.Jvms.Library;
import dev.mortise.benchmarks.Workloads.Flavour;
import dev.mortise.benchmarks.cold.*;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Mortise against itself, on ten times the work. */
record GrowthSuite(Workloads work, Jvms jvms, Table table) {
  void parts() throws IOException, InterruptedException {
    List<Jvms.Contender> contenders = new ArrayList<>();
    for (int parts : List.of(10_000, 1_000)) {
      contenders.add(
          jvms.contender(
              parts + " parts",
              Library.MORTISE,
              List.of(new Applications(work).mortise(parts)),
              MortiseGrowth.class,
              Applications.sumOf(parts),
              parts));
    }
    Figures figures = jvms.race(contenders);
    table.compare(
        "start and build 10,000 parts, inside the JVM",
        figures.of("10000 parts", "startMs"),
        "1,000:",
        figures.of("1000 parts", "startMs"),
        "ms",
        11);
    table.compare(
        "its retained heap",
        figures.of("10000 parts", "heapKiB") / 1024,
        "1,000:",
        figures.of("1000 parts", "heapKiB") / 1024,
        "MiB",
        11);
  }

  void swaps() throws IOException, InterruptedException {
    Path first = work.replacement(1);
    Path second = work.replacement(2);
    List<Jvms.Contender> contenders = new ArrayList<>();
    for (int jars : List.of(500, 50)) {
      contenders.add(
          jvms.contender(
              jars + " jars",
              Library.MORTISE,
              List.of(),
              MortiseSwaps.class,
              (long) jars * Workloads.PARTS_PER_JAR,
              work.plugins(Flavour.INDEXED, jars),
              first,
              second));
    }
    Figures figures = jvms.race(contenders);
    table.compare(
        "replace one jar among 500, watched",
        figures.of("500 jars", "watchedMs"),
        "among 50:",
        figures.of("50 jars", "watchedMs"),
        "ms",
        1.5);
    table.compare(
        "the same by refresh(), which checks every file",
        figures.of("500 jars", "refreshMs"),
        "among 50:",
        figures.of("50 jars", "refreshMs"),
        "ms",
        1.5);
    table.limit(
        "from an atomic rename to the new version serving",
        figures.of("50 jars", "watchedMs"),
        "ms",
        250);
  }
}
