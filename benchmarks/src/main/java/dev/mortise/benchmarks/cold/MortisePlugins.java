package dev.mortise.benchmarks.cold;

import dev.mortise.Lazy;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.IOException;
import java.nio.file.Path;

/** {@code FOLDER [ID]}: runs every task of a plug-in folder, or only the one with an id. */
public final class MortisePlugins {
  private MortisePlugins() {}

  public static void main(String[] arguments) throws IOException {
    long sum = 0;
    try (DirectoryCatalog plugins = DirectoryCatalog.of(Path.of(arguments[0]));
        CompositionContainer container = CompositionContainer.of(plugins)) {
      if (arguments.length == 1) {
        for (Task task : container.getAll(Task.class)) {
          sum += task.run();
        }
      } else {
        for (Lazy<Task> task : container.getExports(Task.class)) {
          sum += arguments[1].equals(task.metadata().asMap().get("id")) ? task.get().run() : 0;
        }
      }
    }
    Outcome.print(sum);
  }
}
