package dev.mortise.benchmarks.cold;

import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.container.CompositionContainer;
import java.io.IOException;

/** Builds and runs some number of parts, with Mortise. */
public final class MortiseApplication {
  private MortiseApplication() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    try (CompositionContainer container = CompositionContainer.of(ClasspathCatalog.of("app"))) {
      Outcome.print(runAll(container, Integer.parseInt(arguments[0])));
    }
  }

  static long runAll(CompositionContainer container, int parts) throws ClassNotFoundException {
    long sum = 0;
    for (int i = 0; i < parts; i++) {
      sum += container.get(Outcome.part(i)).run();
    }
    return sum;
  }
}
