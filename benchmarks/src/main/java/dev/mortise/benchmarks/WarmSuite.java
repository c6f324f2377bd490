package dev.mortise.benchmarks;

import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.*;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.*;

/** The hot paths, by JMH, on one thread and on two. */
record WarmSuite(Table table) {
  void run() throws RunnerException {
    Figures one = measure(1);
    String best = time(one, "SharedGet.spring") < time(one, "SharedGet.guice") ? "Spring" : "Guice";
    table.compare(
        "warm: get of a shared part",
        time(one, "SharedGet.mortise"),
        best,
        time(one, "SharedGet." + best.toLowerCase(Locale.ROOT)),
        "ns",
        0.25);
    table.limit("its allocation", one.of("SharedGet.mortise", "bytes"), "bytes", 0.1);
    table.compare(
        "warm: get of a graph of 10 new objects",
        time(one, "NewGraph.mortise"),
        "Guice",
        time(one, "NewGraph.guice"),
        "ns",
        0.4);
    table.compare(
        "the same", time(one, "NewGraph.mortise"), "Spring", time(one, "NewGraph.spring"), "ns");
    table.compare(
        "the same", time(one, "NewGraph.mortise"), "new", time(one, "NewGraph.byHand"), "ns");
    table.compare(
        "warm: open a scope, get 3 objects, close",
        time(one, "OpenScope.mortise"),
        "Guice's request scope",
        time(one, "OpenScope.guice"),
        "ns");
    table.compare(
        "the same",
        time(one, "OpenScope.mortise"),
        "Spring's",
        time(one, "OpenScope.spring"),
        "ns");
    table.compare(
        "warm: a call through Live.proxy() into a plug-in",
        time(one, "ProxyCall.mortise"),
        "Spring AOP proxy",
        time(one, "ProxyCall.spring"),
        "ns",
        0.4);
    table.compare(
        "the same",
        time(one, "ProxyCall.mortise"),
        "counted and switched by hand",
        time(one, "ProxyCall.byHand"),
        "ns");
    table.compare(
        "warm: a call through one interceptor",
        time(one, "InterceptedCall.mortise"),
        "Spring AOP proxy",
        time(one, "InterceptedCall.spring"),
        "ns",
        1);

    Figures two = measure(2);
    throughput(two, "shared get", "SharedGet", best);
    throughput(two, "graph of 10", "NewGraph", "Guice");
    throughput(two, "scope", "OpenScope", "Guice");
    table.reach(
        "the same",
        2_000 / time(two, "OpenScope.mortise"),
        "one thread",
        1_000 / time(one, "OpenScope.mortise"),
        "per µs",
        1.5);
    table.reach(
        "two threads, higher is better: Live.proxy()",
        2_000 / time(two, "ProxyCall.mortise"),
        "Spring",
        2_000 / time(two, "ProxyCall.spring"),
        "per µs",
        1.5);
    throughput(two, "one interceptor", "InterceptedCall", "Spring");
  }

  private void throughput(Figures two, String work, String benchmark, String peer) {
    table.compare(
        "two threads, higher is better: " + work,
        2_000 / time(two, benchmark + ".mortise"),
        peer,
        2_000 / time(two, benchmark + "." + peer.toLowerCase(Locale.ROOT)),
        "per µs");
  }

  private static double time(Figures figures, String benchmark) {
    return figures.of(benchmark, "ns");
  }

  private static Figures measure(int threads) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .threads(threads)
            .forks(1)
            .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch")
            .warmupIterations(4)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(5)
            .measurementTime(TimeValue.seconds(1))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .build();
    Figures figures = new Figures();
    for (RunResult result :
        new Runner(
                options, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL))
            .run()) {
      String name = result.getParams().getBenchmark().replaceFirst(".*\\.warm\\.", "");
      figures.add(name, "ns", result.getPrimaryResult().getScore());
      figures.add(
          name,
          "bytes",
          Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
              .getScore());
    }
    return figures;
  }
}
