package dev.mortise.benchmarks.cold;

import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;

/**
 * {@code FOLDER FILE VERSIONS...}: with every part running, replaces one file by each version in
 * turn, whose task gives one more than the one before.
 */
public final class MortiseReplacements {
  private MortiseReplacements() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    double[] millis = new double[arguments.length - 2];
    try (DirectoryCatalog plugins = DirectoryCatalog.of(folder);
        CompositionContainer container = CompositionContainer.of(plugins)) {
      long before = sum(container);
      for (int i = 0; i < millis.length; i++) {
        Path staged = Files.copy(Path.of(arguments[i + 2]), folder.resolve(".staged"));
        long start = System.nanoTime();
        Files.move(staged, folder.resolve(arguments[1]), StandardCopyOption.ATOMIC_MOVE);
        plugins.refresh();
        if (sum(container) != before + i + 1) {
          throw new IllegalStateException("Replacement " + i + " does not serve");
        }
        millis[i] = (System.nanoTime() - start) / 1e6;
      }
    }
    System.out.println("firstMs " + millis[0]);
    Arrays.sort(millis);
    System.out.println("medianMs " + millis[millis.length / 2]);
    Outcome.print(millis.length);
  }

  private static long sum(CompositionContainer container) {
    long sum = 0;
    for (Task task : container.getAll(Task.class)) {
      sum += task.run();
    }
    return sum;
  }
}
