package dev.mortise.benchmarks.cold;

import dev.mortise.Live;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * {@code FOLDER FIRST SECOND}: with every part running, replaces one jar by two others in turn.
 * Each time runs from the rename until a listener hears that the new version serves, which a call
 * then confirms.
 */
public final class MortiseSwaps {
  private static final int SWAPS = 120;

  private MortiseSwaps() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Path.of(arguments[0]);
    List<Path> versions = List.of(Path.of(arguments[1]), Path.of(arguments[2]));
    int parts = swap("refreshMs", DirectoryCatalog.of(folder), false, folder, versions);
    Outcome.print(
        Math.min(
            parts, swap("watchedMs", DirectoryCatalog.watching(folder), true, folder, versions)));
  }

  private static int swap(
      String figure, DirectoryCatalog opened, boolean watched, Path folder, List<Path> versions)
      throws IOException, InterruptedException {
    try (DirectoryCatalog plugins = opened;
        CompositionContainer container = CompositionContainer.of(plugins)) {
      Live<Task> tasks = container.live(Task.class);
      int running = tasks.all().size();
      Semaphore changes = new Semaphore(0);
      tasks.onChange(changes::release);
      double[] millis = new double[SWAPS];
      for (int i = 0; i < SWAPS; i++) {
        Path staged = Files.copy(versions.get(i % 2), folder.resolve(".staged"));
        long start = System.nanoTime();
        Files.move(staged, folder.resolve("p0.jar"), StandardCopyOption.ATOMIC_MOVE);
        if (!watched) {
          plugins.refresh();
        }
        boolean changed = changes.tryAcquire(30, TimeUnit.SECONDS);
        millis[i] = (System.nanoTime() - start) / 1e6;
        // The first task is that of the replaced jar, whose id sorts first.
        if (!changed || tasks.exports().get(0).get().run() != i % 2 + 1) {
          throw new IllegalStateException("Replacement " + i + " does not serve");
        }
      }
      // The first half warms the JVM up.
      Arrays.sort(millis, SWAPS / 2, SWAPS);
      System.out.println(figure + " " + millis[SWAPS * 3 / 4]);
      return running;
    }
  }
}
