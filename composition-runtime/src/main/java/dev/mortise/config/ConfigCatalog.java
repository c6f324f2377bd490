package dev.mortise.config;

import dev.mortise.catalog.Catalog;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.discovery.HostLoader;
import dev.mortise.internal.model.Primitives;
import dev.mortise.internal.values.Converters;
import dev.mortise.internal.watch.FolderWatcher;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The parts, values, interceptors and decorators that an XML file describes. The file's schema is
 * the resource {@code dev/mortise/config/mortise-1.xsd}. Safe for use by several threads.
 *
 * <p>An edit is applied as a whole or not at all, and entries that it leaves alone keep their
 * instances. The file can have any class built and any public static method called, so protect it
 * as you protect code.
 */
public final class ConfigCatalog implements Catalog, AutoCloseable {
  private final ConfigFile file;
  private final @Nullable FolderWatcher watcher;

  private ConfigCatalog(Settings settings, @Nullable Duration pollInterval) {
    file = new ConfigFile(settings);
    watcher =
        pollInterval == null
            ? null
            : new FolderWatcher(
                List.of(Objects.requireNonNull(settings.file().getParent())), pollInterval, file);
  }

  /**
   * Reads a file now, and again at each {@link #refresh}. Such a catalog need not be closed.
   *
   * @throws ChangeRefusedException if the file is unreadable or has mistakes; it lists them all
   */
  public static ConfigCatalog of(Path file) {
    return builder(file).build();
  }

  /**
   * Reads a file likewise, with one of its profiles.
   *
   * @throws ChangeRefusedException if the file is unreadable, has mistakes, or lacks the profile
   */
  public static ConfigCatalog of(Path file, String profile) {
    return builder(file).profile(profile).build();
  }

  /**
   * Reads a file now, and follows its edits on a daemon thread. The caller closes the catalog.
   *
   * @throws ChangeRefusedException if the file is unreadable or has mistakes; it lists them all
   */
  public static ConfigCatalog watching(Path file) {
    return builder(file).watch().build();
  }

  /** Starts a catalog with further settings. */
  public static Builder builder(Path file) {
    return new Builder(file);
  }

  /**
   * Reads the file and its placeholders again, and returns when the result has been applied or
   * refused. If it is broken or refused, the last good wiring stays and {@link #problems} says why.
   *
   * @throws IllegalStateException if the catalog is closed, or if called by a part that is being
   *     built for an edit
   */
  public void refresh() {
    file.refresh();
  }

  /** Returns the parts whose classes are the host's. Those in plug-ins exist only in containers. */
  @Override
  public List<PartDefinition> parts() {
    return file.parts();
  }

  /** Returns why the file as last read is not in force; empty if it is. */
  @Override
  public List<Problem> problems() {
    return file.problems();
  }

  /** Has a listener run after each applied edit, on the thread that applied it. */
  @Override
  public AutoCloseable onChange(Runnable listener) {
    return file.subscribe(listener);
  }

  /**
   * Stops watching, and waits a moment for an edit that is under way. Containers keep their parts.
   */
  @Override
  public void close() {
    file.close();
    if (watcher != null) {
      watcher.close();
    }
  }

  /** Collects the settings of a catalog. Not thread-safe. */
  public static final class Builder {
    private final Path file;
    private final Map<Class<?>, Function<String, ?>> converters = new HashMap<>();
    private @Nullable String profile;
    private @Nullable Duration pollInterval;
    private @Nullable ClassLoader hostLoader;

    private Builder(Path file) {
      this.file = file.toAbsolutePath();
    }

    /**
     * Chooses a profile, in place of the one that the file chooses.
     *
     * @throws IllegalStateException if another is chosen already
     */
    public Builder profile(String name) {
      String chosen = name.strip();
      if (profile != null && !profile.equals(chosen)) {
        throw new IllegalStateException("The profile \"" + profile + "\" is chosen already");
      }
      profile = chosen;
      return this;
    }

    /**
     * Converts text to exactly this type, in place of any built-in conversion. The function may be
     * called on any thread; if it throws or returns null, the value is a mistake in the file.
     *
     * @throws IllegalStateException if the type has a converter already
     */
    public <T> Builder converter(Class<T> type, Function<String, ? extends T> converter) {
      Objects.requireNonNull(converter, "converter");
      if (converters.putIfAbsent(Primitives.box(type), converter) != null) {
        throw new IllegalStateException(type.getName() + " has a converter already");
      }
      return this;
    }

    /** Follows the file's edits: by its folder's events, and by looking every second. */
    public Builder watch() {
      return watch(Duration.ofSeconds(1));
    }

    /**
     * Follows the file's edits: by its folder's events, and by looking at an interval.
     *
     * @throws IllegalArgumentException if the interval is not positive
     */
    public Builder watch(Duration pollInterval) {
      if (pollInterval.isNegative() || pollInterval.isZero()) {
        throw new IllegalArgumentException(
            "The poll interval must be positive, but is " + pollInterval);
      }
      this.pollInterval = pollInterval;
      return this;
    }

    /**
     * Sets the loader of the host's classes; by default the context loader of the thread that
     * builds.
     */
    public Builder hostLoader(ClassLoader loader) {
      hostLoader = Objects.requireNonNull(loader, "loader");
      return this;
    }

    /**
     * Reads the file and returns the catalog, which the caller closes if it watches.
     *
     * @throws ChangeRefusedException if the file is unreadable or has mistakes; it lists them all
     */
    public ConfigCatalog build() {
      return new ConfigCatalog(
          new Settings(
              file,
              profile,
              hostLoader != null ? hostLoader : HostLoader.current(),
              new Converters(Map.copyOf(converters))),
          pollInterval);
    }
  }
}
