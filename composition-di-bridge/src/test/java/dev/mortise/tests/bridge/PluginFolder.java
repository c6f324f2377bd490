package dev.mortise.tests.bridge;

import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real folder of plug-ins, which is refreshed after each change. */
public final class PluginFolder implements AutoCloseable {
  private final Path folder;
  public final DirectoryCatalog catalog;

  public PluginFolder(Path folder) {
    this.folder = folder;
    this.catalog = DirectoryCatalog.of(folder);
  }

  public void put(String name, PluginJar jar) {
    jar.writeTo(folder.resolve(name));
    catalog.refresh();
  }

  public void remove(String name) throws IOException {
    Files.delete(folder.resolve(name));
    catalog.refresh();
  }

  @Override
  public void close() {
    catalog.close();
  }
}
