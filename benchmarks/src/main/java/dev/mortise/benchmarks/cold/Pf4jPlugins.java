package dev.mortise.benchmarks.cold;

import java.io.IOException;
import java.nio.file.Path;
import org.pf4j.DefaultPluginManager;
import org.pf4j.PluginManager;

/** Runs every task of a plug-in folder, with PF4J. */
public final class Pf4jPlugins {
  private Pf4jPlugins() {}

  public static void main(String[] arguments) throws IOException {
    PluginManager plugins = new DefaultPluginManager(Path.of(arguments[0]));
    plugins.loadPlugins();
    plugins.startPlugins();
    long sum = 0;
    for (Task task : plugins.getExtensions(Task.class)) {
      sum += task.run();
    }
    plugins.stopPlugins();
    Outcome.print(sum);
  }
}
