package dev.mortise.benchmarks.warm;

import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.*;
import org.springframework.aop.framework.ProxyFactory;

/**
 * Calls a plug-in through {@code Live.proxy()}, and a fixed target through a Spring proxy with no
 * advice.
 */
@State(Scope.Benchmark)
public class ProxyCall {
  private final Counter advised = (Counter) new ProxyFactory(new Counter.Plain()).getProxy();
  private Path jar;
  private DirectoryCatalog plugins;
  private CompositionContainer container;
  private Counter live;
  public int number = 41;

  @Setup
  public void start() throws IOException {
    String source =
        "package plugin; @dev.mortise.Export(%1$s.class) class Next implements %1$s { public int after(int n) { return n + 1; } }"
            .formatted(Counter.class.getName());
    jar =
        PluginJar.ofSource(source)
            .writeTo(Files.createTempDirectory("benchmark").resolve("next.jar"));
    plugins = DirectoryCatalog.of(jar.resolveSibling("."));
    container = CompositionContainer.of(plugins);
    live = container.live(Counter.class).proxy();
  }

  @TearDown
  public void stop() throws IOException {
    Checks.require(mortise() == 42 && spring() == 42, "the call reaches its target");
    container.close();
    plugins.close();
    Files.delete(jar);
    Files.delete(Objects.requireNonNull(jar.getParent()));
  }

  @Benchmark
  public int mortise() {
    return live.after(number);
  }

  @Benchmark
  public int spring() {
    return advised.after(number);
  }

  /** What one thread needs for the least that such a call must do. */
  @State(Scope.Thread)
  public static class Least {
    final AtomicInteger calls = new AtomicInteger();
    final ClassLoader other = ClassLoader.getPlatformClassLoader();
    final Counter target = new Counter.Plain();
  }

  /** Counts the call in and out, and switches the context loader, with no proxy. */
  @Benchmark
  public int byHand(Least least) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    least.calls.incrementAndGet();
    thread.setContextClassLoader(least.other);
    try {
      return least.target.after(number);
    } finally {
      thread.setContextClassLoader(before);
      least.calls.decrementAndGet();
    }
  }
}
