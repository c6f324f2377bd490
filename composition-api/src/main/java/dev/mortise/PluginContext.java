package dev.mortise;

import java.nio.file.Path;
import java.util.Map;

/**
 * A plug-in's own things. Any part of a plug-in can import this, and gets its own plug-in's. Safe
 * for use by several threads.
 *
 * <pre>
 * record Settings(String sound, Duration every) {}
 *
 * Bell(PluginContext plugin) {
 *   Settings settings = plugin.settings(Settings.class);
 *   Path file = plugin.dataFolder().resolve("count");
 * }
 * </pre>
 */
public interface PluginContext {
  /** Returns the plug-in's id. */
  String id();

  /** Returns the version; empty if the plug-in gives none. */
  String version();

  /** Returns every key of the manifest's main section and of {@code plugin.properties}. */
  Map<String, String> descriptor();

  /**
   * Returns the plug-in's own folder, making it if need be. It outlives the plug-in's versions.
   *
   * @throws CompositionException if it cannot be made
   */
  Path dataFolder();

  /**
   * Returns the settings as a record or an interface, whose components or methods name the keys. An
   * {@code Optional} or a default method marks one that may be absent. When the value of one of
   * these keys is edited, the part that imported this context is restarted.
   *
   * <p>{@code Properties.class} gives all settings as they are written, for a library that reads
   * its own. Then any edit restarts the part.
   *
   * @throws CompositionException if a value is missing or unfit; the message names its key
   */
  <V> V settings(Class<V> recordOrInterface);
}
