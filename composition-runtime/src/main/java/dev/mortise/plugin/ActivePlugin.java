package dev.mortise.plugin;

import dev.mortise.internal.classloading.Host;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.scanning.LoadedPlugin;
import dev.mortise.internal.unloading.Unloader;
import java.util.ArrayList;
import java.util.List;

/** A plug-in that is loaded, with the ones whose classes it sees. */
final class ActivePlugin {
  final PluginFile file;
  final List<ActivePlugin> dependencies;
  final LoadedPlugin loaded;

  ActivePlugin(PluginFile file, List<ActivePlugin> dependencies, Host host, Unloader unloader) {
    this.file = file;
    this.dependencies = dependencies;
    List<PluginClassLoader> loaders = new ArrayList<>();
    for (ActivePlugin dependency : dependencies) {
      loaders.add(dependency.loaded.loader);
    }
    this.loaded =
        new LoadedPlugin(new PluginClassLoader(file.origin, file.archive, host, loaders, unloader));
  }
}
