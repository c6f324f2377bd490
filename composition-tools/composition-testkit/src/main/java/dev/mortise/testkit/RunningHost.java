package dev.mortise.testkit;

import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The folders, catalog and container of one test. */
final class RunningHost implements AutoCloseable {
  final HidingLoader loader;
  final Path folder;
  final Path data;
  final DirectoryCatalog catalog;
  final CompositionContainer container;
  private final Path root;

  /** The ids of the plug-ins that have been active. */
  final Set<String> started = ConcurrentHashMap.newKeySet();

  /** Opens a host in a folder, which it deletes if it fails or is closed. */
  RunningHost(
      HidingLoader loader,
      Path root,
      Consumer<DirectoryCatalog.Builder> catalogSettings,
      Consumer<CompositionContainer.Builder> containerSettings)
      throws IOException {
    this.loader = loader;
    this.root = root;
    folder = Files.createDirectories(root.resolve("plugins"));
    data = Files.createDirectories(root.resolve("data"));
    DirectoryCatalog opened = null;
    try {
      DirectoryCatalog.Builder plugins =
          DirectoryCatalog.builder(folder)
              .noCache()
              .watch()
              .dataFolder(data)
              .stateFolder(root.resolve("state"));
      catalogSettings.accept(plugins);
      opened = plugins.hostLoader(loader).build();
      CompositionContainer.Builder parts = CompositionContainer.builder().catalog(opened);
      containerSettings.accept(parts);
      container = parts.build();
    } catch (RuntimeException | Error e) {
      if (opened != null) {
        opened.close();
      }
      delete(root);
      throw e;
    }
    catalog = opened;
    // The subscription ends with the catalog.
    AutoCloseable unused = catalog.onPluginEvent(event -> note(event.plugin()));
    catalog.plugins().forEach(this::note);
  }

  /** Closes this, and opens a host with the same folders. */
  RunningHost restart(
      Consumer<DirectoryCatalog.Builder> catalogSettings,
      Consumer<CompositionContainer.Builder> containerSettings)
      throws IOException {
    try (catalog) {
      container.close();
    }
    return new RunningHost(loader, root, catalogSettings, containerSettings);
  }

  void writeSettings(String id, Map<String, String> values) {
    Properties properties = new Properties();
    properties.putAll(values);
    try {
      StringWriter text = new StringWriter();
      properties.store(text, null);
      replace(data.resolve(id + ".properties"), text.toString().getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    catalog.refresh();
  }

  private static void replace(Path file, byte[] content) throws IOException {
    Files.move(
        Files.write(Files.createTempFile(file.getParent(), ".", ".tmp"), content),
        file,
        StandardCopyOption.ATOMIC_MOVE);
  }

  private void note(PluginInfo plugin) {
    if (plugin.state() == PluginState.ACTIVE) {
      started.add(plugin.id());
    }
  }

  /** Writes a file, and returns its plug-in once it has been applied or refused. */
  PluginInfo put(Path file, byte[] jar, Collection<String> entryNames) {
    loader.hide(entryNames);
    try {
      replace(file, jar);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    catalog.refresh();
    // While a new version is held back, the old one is listed under the same file.
    return catalog.plugins().stream()
        .filter(plugin -> plugin.file().equals(file))
        .min(Comparator.comparing(plugin -> plugin.state() == PluginState.ACTIVE))
        .orElseThrow(() -> new IllegalArgumentException("A host ignores " + file.getFileName()));
  }

  /** Returns the files of a plug-in, the active one first. */
  List<Path> filesOf(String id) {
    return catalog.plugins().stream()
        .filter(plugin -> plugin.id().equals(id) && Files.exists(plugin.file()))
        .sorted(Comparator.comparing(PluginInfo::state))
        .map(PluginInfo::file)
        .distinct()
        .toList();
  }

  void remove(String id) {
    filesOf(id).forEach(RunningHost::delete);
    catalog.refresh();
  }

  private static void delete(Path root) {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try (catalog) {
      container.close();
    } finally {
      delete(root);
    }
  }
}
