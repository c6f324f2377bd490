package dev.mortise.benchmarks.cold;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Objects;
import java.util.ServiceLoader;

/** Runs every task of a plug-in folder, with a loader and a {@link ServiceLoader} for each jar. */
public final class ServiceLoaderPlugins {
  private ServiceLoaderPlugins() {}

  public static void main(String[] arguments) throws IOException {
    long sum = 0;
    for (File jar : Objects.requireNonNull(new File(arguments[0]).listFiles())) {
      for (Task task :
          ServiceLoader.load(Task.class, new URLClassLoader(new URL[] {jar.toURI().toURL()}))) {
        sum += task.run();
      }
    }
    Outcome.print(sum);
  }
}
