package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Parallel;
import dev.mortise.internal.index.ExternalClasses;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.Part;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the parts of plug-ins: in their index, else in the cache, else by a scan. */
public final class PartReader {
  private final List<Class<?>> services;
  private final boolean caching;
  private final @Nullable Path cacheFolder;

  /** Made for the first plug-in that has no index. */
  private @Nullable ScanCache cache;

  /** Creates a reader whose cache, if it has one, is in a folder or else in the default one. */
  public PartReader(List<Class<?>> services, boolean caching, @Nullable Path cacheFolder) {
    this.services = services;
    this.caching = caching;
    this.cacheFolder = cacheFolder;
  }

  private synchronized ScanCache cache() {
    if (cache == null) {
      cache = new ScanCache(cacheFolder);
    }
    return cache;
  }

  /** Gives each plug-in its parts, or its failure. Dependencies come before their dependents. */
  public void read(List<LoadedPlugin> plugins) {
    List<LoadedPlugin> independent = new ArrayList<>();
    for (LoadedPlugin plugin : plugins) {
      if (plugin.loader.sharing.dependencies.isEmpty()) {
        independent.add(plugin);
      }
    }
    Set<LoadedPlugin> indexed = ConcurrentHashMap.newKeySet();
    new Parallel<>(independent) {
      @Override
      protected void work(LoadedPlugin plugin) {
        readStored(plugin, indexed);
      }
    }.runAll();
    List<LoadedPlugin> unindexed = new ArrayList<>();
    for (LoadedPlugin plugin : plugins) {
      if (!plugin.loader.sharing.dependencies.isEmpty()) {
        readStored(plugin, indexed);
      }
      if (!indexed.contains(plugin)) {
        unindexed.add(plugin);
      }
    }
    if (!unindexed.isEmpty()) {
      scan(unindexed);
    }
  }

  private void readStored(LoadedPlugin plugin, Set<LoadedPlugin> indexed) {
    PartIndex index = storedIndex(plugin.loader);
    if (index != null) {
      accept(plugin, index);
      indexed.add(plugin);
    }
  }

  private void scan(List<LoadedPlugin> plugins) {
    Map<PluginArchive, PartIndex> toCache = new HashMap<>();
    PluginScanner.scan(
        plugins,
        (plugin, index) -> {
          accept(plugin, index);
          if (caching && plugin.damagedClasses.isEmpty()) {
            // Nobody has asked for the default cache, so no change of the host may slip past it.
            Map<String, Long> externals =
                externalsOf(plugin.loader).digests(index.externals().keySet(), cacheFolder == null);
            toCache.put(
                plugin.loader.archive,
                new PartIndex(
                    index.version(),
                    index.fingerprint(),
                    externals,
                    index.parts(),
                    index.warnings()));
          }
        });
    if (!toCache.isEmpty()) {
      cache().write(toCache);
    }
  }

  private void accept(LoadedPlugin plugin, PartIndex index) {
    List<Part> declared = index.parts();
    plugin.warnings = index.warnings();
    try {
      plugin.setParts(
          services.isEmpty() ? declared : ServiceParts.addTo(declared, services, plugin.loader));
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      plugin.failure = BadPlugin.unreadable(e);
    }
  }

  private @Nullable PartIndex storedIndex(PluginClassLoader loader) {
    PartIndex index;
    try {
      index = valid(loader.archive.index(), loader);
    } catch (IOException | RuntimeException | OutOfMemoryError damaged) {
      index = null;
    }
    if (index != null || !caching) {
      return index;
    }
    // An older entry has an older reading, which nobody chose to keep.
    PartIndex cached = valid(cache().read(loader.archive), loader);
    return cached != null && cached.version() == PartIndex.VERSION ? cached : null;
  }

  private static @Nullable PartIndex valid(byte @Nullable [] bytes, PluginClassLoader loader) {
    PartIndex index =
        bytes == null
            ? null
            : PartIndex.read(bytes, loader.archive.fingerprint(), loader, loader.origin());
    return index != null && externalsOf(loader).areAsIn(index) ? index : null;
  }

  static ExternalClasses externalsOf(PluginClassLoader loader) {
    return loader.sharing.dependencies.isEmpty()
        ? loader.host.externals
        : new ExternalClasses(loader);
  }
}
