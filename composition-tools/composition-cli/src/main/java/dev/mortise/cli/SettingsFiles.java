package dev.mortise.cli;

import dev.mortise.internal.settings.SettingValues;
import dev.mortise.internal.settings.SettingsText;
import dev.mortise.internal.store.DataFolder;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The plug-ins' settings, as far as they can be judged without the types that read them. */
final class SettingsFiles {
  private final Map<String, SettingValues> byId = new LinkedHashMap<>();

  SettingsFiles(DirectoryCatalog catalog, DataFolder data) throws IOException {
    for (PluginInfo plugin : catalog.plugins()) {
      if (plugin.state() == PluginState.ACTIVE) {
        Path file = data.settingsOf(plugin.id());
        byId.put(
            plugin.id(),
            new SettingValues(List.of(own(catalog, plugin), ofUser(file)), file.toString()));
      }
    }
  }

  private static SettingsText own(DirectoryCatalog catalog, PluginInfo plugin) throws IOException {
    Optional<URL> url = catalog.resource(plugin.id(), SettingsText.OWN_FILE);
    if (url.isEmpty()) {
      return SettingsText.NONE;
    }
    try (InputStream in = url.get().openStream()) {
      return SettingsText.parse(
          in.readNBytes(SettingsText.MOST_BYTES + 1),
          SettingsText.OWN_FILE + " in " + plugin.file().getFileName());
    }
  }

  private static SettingsText ofUser(Path file) {
    return SettingsText.ofContent(SettingsText.contentOf(file), file.toString());
  }

  /** Returns each key with the place that gives it. Values are secrets. */
  Map<String, String> keysOf(PluginInfo plugin) {
    SettingValues values = plugin.state() == PluginState.ACTIVE ? byId.get(plugin.id()) : null;
    return values == null ? Map.of() : values.places();
  }

  List<Problem> problemsOf(PluginInfo plugin) {
    SettingValues values = plugin.state() == PluginState.ACTIVE ? byId.get(plugin.id()) : null;
    return values == null
        ? List.of()
        : Stream.concat(values.errors().stream(), values.unused(List.of()).stream()).toList();
  }
}
