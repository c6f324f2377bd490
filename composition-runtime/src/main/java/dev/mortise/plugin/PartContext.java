package dev.mortise.plugin;

import dev.mortise.Lazy;
import dev.mortise.Metadata;
import dev.mortise.PluginContext;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.invoke.ForeignProvider;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.settings.SettingValues;
import dev.mortise.internal.settings.SettingsType;
import jakarta.inject.Provider;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The {@link PluginContext} of one class, which remembers the settings that the class has read. */
final class PartContext implements PluginContext, Lazy<PluginContext>, Provider<PluginContext> {
  private final PluginFile file;
  private final PluginSettings settings;

  /** Guarded by this: for each type, the values that it was first read from. */
  private final Map<SettingsType, SettingValues> read = new HashMap<>();

  /** The values that this was made for, if they were not in force then. */
  private volatile @Nullable SettingValues proposed;

  PartContext(PluginFile file, PluginSettings settings, @Nullable SettingValues proposed) {
    this.file = file;
    this.settings = settings;
    this.proposed = proposed;
  }

  /** Has an import take this, if it is one of a context. */
  PartImport supply(PartImport need) {
    if (!need.isOfPluginContext()) {
      return need;
    }
    PartImport.Draft supplied = need.toDraft();
    supplied.source = PartImport.Source.CONSTANT;
    Object value = need.providerType == null ? this : ForeignProvider.of(need, this);
    supplied.constant = need.cardinality == Cardinality.OPTIONAL ? Optional.of(value) : value;
    return supplied.build();
  }

  /** Returns whether the class has read something that is different in some values. */
  synchronized boolean isOutdatedBy(SettingValues values) {
    return read.entrySet().stream()
        .anyMatch(each -> !values.agreeOn(each.getKey(), each.getValue()));
  }

  /** Goes by the values in force from now on. */
  void confirm() {
    proposed = null;
  }

  @Override
  public String id() {
    return file.id();
  }

  @Override
  public String version() {
    return file.descriptor.version();
  }

  @Override
  public Map<String, String> descriptor() {
    return file.descriptor.entries();
  }

  @Override
  public Path dataFolder() {
    return settings.makeDataFolder();
  }

  @Override
  public <V> V settings(Class<V> recordOrInterface) {
    SettingsType type = settings.typeOf(recordOrInterface);
    SettingValues own = proposed;
    SettingValues values = own != null ? own : settings.inForce();
    // Noted first, so that an edit which mends a bad value starts the part again.
    synchronized (this) {
      read.putIfAbsent(type, values);
    }
    return recordOrInterface.cast(type.instantiate(settings.convert(type, values)));
  }

  @Override
  public PluginContext get() {
    return this;
  }

  @Override
  public Metadata metadata() {
    return MetadataMap.EMPTY;
  }

  @Override
  public Optional<String> pluginId() {
    return Optional.of(id());
  }

  @Override
  public String toString() {
    return "the context of " + file.origin;
  }
}
