package dev.mortise.benchmarks.cold;

import dev.mortise.Live;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * {@code MODULE CLASS_FILE VERSIONS...}: runs a module as a project, and overwrites one of its
 * class files with each version but the first, whose task gives one more than the one before.
 */
public final class MortiseRecompiles {
  private MortiseRecompiles() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path module = Path.of(arguments[0]);
    Path classFile = Path.of(arguments[1]);
    Files.write(classFile, Files.readAllBytes(Path.of(arguments[2])));
    double[] millis = new double[arguments.length - 3];
    try (DirectoryCatalog plugins =
            DirectoryCatalog.builder(Files.createTempDirectory("plugins"))
                .project(module)
                .watch()
                .build();
        CompositionContainer container = CompositionContainer.of(plugins)) {
      Live<Task> live = container.live(Task.class);
      long before = live.proxy().run();
      Semaphore changes = new Semaphore(0);
      live.onChange(changes::release);
      for (int i = 0; i < millis.length; i++) {
        long start = System.nanoTime();
        Files.write(classFile, Files.readAllBytes(Path.of(arguments[i + 3])));
        if (!changes.tryAcquire(30, TimeUnit.SECONDS) || live.proxy().run() != before + i + 1) {
          throw new IllegalStateException("Version " + (i + 1) + " does not serve");
        }
        millis[i] = (System.nanoTime() - start) / 1e6;
      }
    }
    Arrays.sort(millis);
    System.out.println("medianMs " + millis[millis.length / 2]);
    System.out.println("slowestMs " + millis[millis.length - 1]);
    Outcome.print(millis.length);
  }
}
