package dev.mortise.internal.settings;

import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** All settings as text. It finds a key in any spelling, and notes which ones are looked up. */
@SuppressWarnings({"serial", "UnsynchronizedOverridesSynchronized"}) // it is only read
final class AllSettings extends Properties {
  private static final int MOST_NOTED = 10_000;

  private final Map<String, String> keys = new HashMap<>();
  private final Set<String> asked;

  AllSettings(Map<String, Object> values, Set<String> asked) {
    this.asked = asked;
    putAll(values);
    values.keySet().forEach(key -> keys.put(SettingsText.canonical(key), key));
  }

  @Override
  public @Nullable Object get(Object key) {
    String own = keys.get(SettingsText.canonical(key.toString()));
    if (own != null || asked.size() < MOST_NOTED) {
      asked.add(key.toString());
    }
    return super.get(own != null ? own : key);
  }

  @Override
  public @Nullable String getProperty(String key) {
    return get(key) instanceof String text ? text : null;
  }

  @Override
  public String toString() {
    return "the settings " + new TreeSet<>(keys.values());
  }
}
