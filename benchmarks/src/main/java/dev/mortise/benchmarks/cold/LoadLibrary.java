package dev.mortise.benchmarks.cold;

import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * {@code NAMES FOLDER} or {@code NAMES JAR...}: loads some classes through a plug-in's loader, or a
 * plain one.
 */
public final class LoadLibrary {
  private LoadLibrary() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    List<String> names = Files.readAllLines(Path.of(arguments[0]));
    if (Files.isDirectory(Path.of(arguments[1]))) {
      try (DirectoryCatalog plugins = DirectoryCatalog.of(Path.of(arguments[1]));
          CompositionContainer container = CompositionContainer.of(plugins)) {
        load(names, container.get(Task.class).getClass().getClassLoader());
      }
    } else {
      URL[] jars = new URL[arguments.length - 1];
      for (int i = 0; i < jars.length; i++) {
        jars[i] = Path.of(arguments[i + 1]).toUri().toURL();
      }
      try (URLClassLoader plain = new URLClassLoader(jars)) {
        // It opens its jars, as a plug-in's loader has by now.
        plain.findResource("absent");
        load(names, plain);
      }
    }
  }

  private static void load(List<String> names, ClassLoader loader)
      throws IOException, ClassNotFoundException {
    long start = System.nanoTime();
    int own = 0;
    for (String name : names) {
      own += Class.forName(name, false, loader).getClassLoader() == loader ? 1 : 0;
    }
    System.out.println("loadMs " + (System.nanoTime() - start) / 1e6);
    Outcome.print(own);
  }
}
