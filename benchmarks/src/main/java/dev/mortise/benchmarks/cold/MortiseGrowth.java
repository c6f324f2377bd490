package dev.mortise.benchmarks.cold;

import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.container.CompositionContainer;
import java.io.IOException;

/** Does what {@link MortiseApplication} does, and prints its time and the heap that it retains. */
public final class MortiseGrowth {
  private MortiseGrowth() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    long heap = usedHeap();
    long start = System.nanoTime();
    try (CompositionContainer container = CompositionContainer.of(ClasspathCatalog.of("app"))) {
      long sum = MortiseApplication.runAll(container, Integer.parseInt(arguments[0]));
      System.out.println("startMs " + (System.nanoTime() - start) / 1e6);
      System.out.println("heapKiB " + (usedHeap() - heap) / 1024);
      Outcome.print(sum);
    }
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
