package dev.mortise.plugin;

import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.scanning.LoadedPlugin;
import dev.mortise.internal.settings.SettingValues;
import dev.mortise.internal.unloading.Unloader;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A plug-in that is loaded, with its parts as containers get them: each with its context, and
 * exclusive if the host says so. An edit of its settings makes a new one with the same loader.
 */
final class ActivePlugin {
  private record Supplied(Part part, @Nullable PartContext context) {
    boolean isOutdatedBy(SettingValues values) {
      return context != null && context.isOutdatedBy(values);
    }
  }

  final PluginFile file;
  final List<LoadedPlugin> dependencies;
  final LoadedPlugin loaded;

  /** Whether a part failed when it arrived, so that it does not count as having served. */
  volatile boolean failedToStart;

  private final CatalogOptions options;
  private final @Nullable SettingValues proposed;

  // Guarded by this. Most plug-ins need neither.
  private final Map<Part, Supplied> supplied = new HashMap<>(0);
  private volatile @Nullable PluginSettings settings;
  private @Nullable PluginSettings ofPredecessor;
  private @Nullable List<Part> parts;

  ActivePlugin(
      PluginFile file,
      List<LoadedPlugin> dependencies,
      @Nullable ActivePlugin predecessor,
      CatalogOptions options,
      Unloader unloader) {
    this.file = file;
    this.dependencies = dependencies;
    this.options = options;
    this.proposed = null;
    this.ofPredecessor = predecessor == null ? null : predecessor.settings;
    List<PluginClassLoader> loaders = new ArrayList<>();
    for (LoadedPlugin dependency : dependencies) {
      loaders.add(dependency.loader);
    }
    loaded =
        new LoadedPlugin(
            new PluginClassLoader(file.origin, file.archive, options.host(), loaders, unloader));
  }

  /** Creates the same plug-in with other settings. The parts that have read them are new ones. */
  private ActivePlugin(ActivePlugin before, SettingValues values) {
    file = before.file;
    dependencies = before.dependencies;
    loaded = before.loaded;
    options = before.options;
    settings = before.settings;
    proposed = values;
    failedToStart = before.failedToStart;
    supplied.putAll(before.supplied);
    supplied.values().removeIf(each -> each.isOutdatedBy(values));
  }

  synchronized ActivePlugin withSettings(SettingValues values) {
    return new ActivePlugin(this, values);
  }

  /** Returns whether a part has read something that is different in some values. */
  synchronized boolean isOutdatedBy(SettingValues values) {
    return supplied.values().stream().anyMatch(each -> each.isOutdatedBy(values));
  }

  /** Puts some values in force, for the contexts that were made for them and for all others. */
  synchronized void accept(SettingValues values) {
    Objects.requireNonNull(settings).accept(values);
    for (Supplied each : supplied.values()) {
      if (each.context != null) {
        each.context.confirm();
      }
    }
  }

  /** Returns whether its loader is not among some plug-ins. */
  boolean leavesFor(Map<String, ActivePlugin> next) {
    ActivePlugin successor = next.get(file.id());
    return successor == null || successor.loaded != loaded;
  }

  /** Returns null if no part imports a context. */
  @Nullable PluginSettings settings() {
    return settings;
  }

  synchronized List<Part> parts() {
    if (parts == null) {
      parts = new ArrayList<>(loaded.parts().size());
      for (Part declared : loaded.parts()) {
        parts.add(supply(declared));
      }
      ofPredecessor = null;
    }
    return parts;
  }

  /** Returns a part of this plug-in's classes as containers get it; the same object each time. */
  synchronized Part supply(Part declared) {
    boolean importsContext = declared.importsPluginContext();
    if (!importsContext && !options.exclusive().contains(file.id())) {
      return declared;
    }
    Supplied known = supplied.get(declared);
    if (known == null) {
      PartContext context = importsContext ? newContext() : null;
      known = new Supplied(copy(declared, context), context);
      supplied.put(declared, known);
    }
    return known.part;
  }

  private PartContext newContext() {
    if (settings == null) {
      settings = new PluginSettings(file, options, ofPredecessor);
    }
    return new PartContext(file, settings, parts == null || !isInForce() ? proposed : null);
  }

  private boolean isInForce() {
    return proposed == null || (settings != null && settings.inForce() == proposed);
  }

  private Part copy(Part declared, @Nullable PartContext context) {
    Part.Draft part = declared.toDraft();
    part.identity = declared.identity;
    part.exclusive |= options.exclusive().contains(file.id());
    if (context != null) {
      part.needs.replaceAll(context::supply);
    }
    part.members.replaceAll(member -> copy(member, context));
    return part.build();
  }

  List<Problem> problems() {
    PluginSettings own = settings;
    return own == null ? List.of() : own.problems();
  }
}
