package dev.mortise.benchmarks;

import dev.mortise.benchmarks.Jvms.Library;
import dev.mortise.benchmarks.Workloads.Flavour;
import dev.mortise.benchmarks.cold.*;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Whole fresh JVMs, from launch to exit. */
record ColdSuite(Workloads work, Jvms jvms, Table table) {
  private static final int PARTS = Workloads.JARS * Workloads.PARTS_PER_JAR;
  private static final int PICKED = 617;

  void run() throws IOException, InterruptedException {
    plugins();
    application();
  }

  private void plugins() throws IOException, InterruptedException {
    long sum = PARTS * (PARTS - 1L) / 2;
    Path indexed = work.plugins(Flavour.INDEXED, Workloads.JARS);
    Path unindexed = work.plugins(Flavour.UNINDEXED, Workloads.JARS);
    Figures figures =
        jvms.race(
            List.of(
                jvms.contender(
                    "all", Library.MORTISE, List.of(), MortisePlugins.class, sum, indexed),
                jvms.contender(
                    "PF4J",
                    Library.PF4J,
                    List.of(),
                    Pf4jPlugins.class,
                    sum,
                    work.plugins(Flavour.PF4J, Workloads.JARS)),
                jvms.contender(
                    "ServiceLoader",
                    Library.NONE,
                    List.of(),
                    ServiceLoaderPlugins.class,
                    sum,
                    work.plugins(Flavour.SERVICES, Workloads.JARS)),
                jvms.contender(
                    "one",
                    Library.MORTISE,
                    List.of(),
                    MortisePlugins.class,
                    PICKED,
                    indexed,
                    PICKED),
                jvms.contender(
                        "scanned",
                        Library.MORTISE,
                        List.of(),
                        MortisePlugins.class,
                        PICKED,
                        unindexed,
                        PICKED)
                    .everFirst(),
                jvms.contender(
                    "cached",
                    Library.MORTISE,
                    List.of(),
                    MortisePlugins.class,
                    PICKED,
                    unindexed,
                    PICKED),
                jvms.contender(
                    "ClassGraph's scan",
                    Library.CLASSGRAPH,
                    List.of(),
                    ClassGraphScan.class,
                    PARTS,
                    unindexed),
                jvms.contender(
                    "Felix",
                    Library.FELIX,
                    List.of(),
                    FelixPlugins.class,
                    sum,
                    work.plugins(Flavour.OSGI, Workloads.JARS),
                    jvms.classPathOf(Library.FELIX_BUNDLES)),
                jvms.contender("empty JVM", Library.NONE, List.of(), Outcome.class, 0)));
    compare(figures, "cold: 50 indexed jars, build all 1,000 parts", "all", "PF4J", 0.85);
    table.compare(
        "the same",
        figures.of("all", "ms"),
        "ServiceLoader",
        figures.of("ServiceLoader", "ms"),
        "ms",
        1.15);
    table.compare("the same", figures.of("all", "ms"), "Felix", figures.of("Felix", "ms"), "ms");
    compare(figures, "cold: the same jars, pick one part by metadata", "one", "PF4J", 0.5);
    table.compare(
        "the same", figures.of("one", "ms"), "empty JVM", figures.of("empty JVM", "ms"), "ms");
    compare(
        figures,
        "cold: the same jars with no index, first start, pick one",
        "scanned",
        "ClassGraph's scan",
        1.3);
    compare(figures, "cold: no index, second start, pick one", "cached", "PF4J", 0.5);
  }

  private void application() throws IOException, InterruptedException {
    long sum = Applications.sumOf(PARTS);
    Applications jars = new Applications(work);
    List<Path> plain = List.of(jars.plain(PARTS));
    Figures figures =
        jvms.race(
            List.of(
                jvms.contender(
                    "Mortise",
                    Library.MORTISE,
                    List.of(jars.mortise(PARTS)),
                    MortiseApplication.class,
                    sum,
                    PARTS),
                jvms.contender(
                    "Guice",
                    Library.GUICE,
                    List.of(jars.guice(PARTS)),
                    GuiceApplication.class,
                    sum,
                    PARTS),
                jvms.contender(
                    "Spring", Library.SPRING, plain, SpringApplication.class, sum, PARTS),
                jvms.contender(
                    "Sisu",
                    Library.SISU,
                    List.of(jars.sisu(PARTS)),
                    GeneratedApplication.class,
                    sum),
                jvms.contender(
                    "avaje-inject",
                    Library.AVAJE,
                    List.of(jars.avaje(PARTS)),
                    GeneratedApplication.class,
                    sum),
                jvms.contender(
                    "Dagger",
                    Library.DAGGER,
                    List.of(jars.dagger(PARTS)),
                    GeneratedApplication.class,
                    sum),
                jvms.contender("new", Library.NONE, plain, GeneratedApplication.class, sum)));
    compare(
        figures, "cold: 1,000 indexed shared parts with 3 imports each", "Mortise", "Guice", 0.45);
    for (String peer : List.of("Spring", "Sisu", "avaje-inject", "Dagger")) {
      table.compare("the same", figures.of("Mortise", "ms"), peer, figures.of(peer, "ms"), "ms");
    }
    table.compare(
        "the same", figures.of("Mortise", "ms"), "new", figures.of("new", "ms"), "ms", 1.6);
  }

  private void compare(Figures figures, String what, String mortise, String peer, double bar) {
    table.compare(what, figures.of(mortise, "ms"), peer, figures.of(peer, "ms"), "ms", bar);
    table.compare(
        "its peak memory",
        figures.of(mortise, "peakKiB") / 1024,
        peer,
        figures.of(peer, "peakKiB") / 1024,
        "MiB",
        1);
  }
}
