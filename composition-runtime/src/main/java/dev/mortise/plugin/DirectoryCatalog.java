package dev.mortise.plugin;

import dev.mortise.Exclusive;
import dev.mortise.catalog.Catalog;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.archive.Limits;
import dev.mortise.internal.archive.Trust;
import dev.mortise.internal.classloading.Host;
import dev.mortise.internal.discovery.HostLoader;
import dev.mortise.internal.scanning.PartReader;
import dev.mortise.internal.watch.FolderWatcher;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.net.URL;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The plug-ins in one or more folders: jars, zips and subfolders. Each is loaded from a private
 * copy, by a class loader of its own, and can be added, replaced or removed while containers use
 * it. The folder need not exist, and is never written to. Safe for use by several threads.
 *
 * <p>A bad plug-in never makes a method throw; it shows in {@link #plugins} and in reports. This is
 * no sandbox: a plug-in runs with the rights of the host.
 *
 * <pre>
 * try (var plugins = DirectoryCatalog.builder(Path.of("plugins")).watch().build();
 *     var container = CompositionContainer.of(plugins)) {
 *   plugins.plugins().forEach(System.out::println);
 * }
 * </pre>
 */
public final class DirectoryCatalog implements Catalog, AutoCloseable {
  private final Directory directory;
  private final @Nullable FolderWatcher watcher;

  private DirectoryCatalog(CatalogOptions options, @Nullable Duration pollInterval) {
    directory = new Directory(options);
    directory.start();
    watcher =
        pollInterval == null
            ? null
            : new FolderWatcher(options.watchedFolders(), pollInterval, directory);
  }

  /** Reads a folder now, and again at each {@link #refresh}. The caller closes the catalog. */
  public static DirectoryCatalog of(Path folder) {
    return builder(folder).build();
  }

  /**
   * Reads a folder now, and follows its changes on a daemon thread. The caller closes the catalog.
   */
  public static DirectoryCatalog watching(Path folder) {
    return builder(folder).watch().build();
  }

  /** Starts a catalog with further settings. */
  public static Builder builder(Path folder) {
    return new Builder(folder);
  }

  /**
   * Reads the folders and the settings, and returns when what is in them has been applied or
   * refused. What was refused before is tried again.
   *
   * @throws IllegalStateException if the catalog is closed, or the caller is a part that is being
   *     built, recomposed or closed for a change to this folder
   */
  public void refresh() {
    directory.refresh();
  }

  /**
   * Returns every plug-in file with its state, by id. While a new version is held back, the active
   * one is listed too, though its file may be gone.
   */
  public List<PluginInfo> plugins() {
    return directory.status().plugins();
  }

  /**
   * Returns an entry of an active plug-in or of its libraries, such as a template or a picture;
   * never one of the host's or of another plug-in. The URL can be opened until that version is
   * unloaded.
   */
  public Optional<URL> resource(String id, String name) {
    return directory.resource(id, name);
  }

  /**
   * Takes a plug-in out of service until it is enabled, whatever file holds it. Its dependents
   * wait.
   *
   * @throws ChangeRefusedException if a container refuses; the plug-in then stays enabled
   * @throws IllegalArgumentException if there is no plug-in of this id
   * @throws IllegalStateException if the catalog is closed
   */
  public void disable(String id) {
    directory.setEnabled(id, false);
  }

  /**
   * Lets a disabled plug-in start, and tries its refused files again. Whether it did shows in
   * {@link #plugins}.
   *
   * @throws IllegalArgumentException if there is no plug-in of this id
   * @throws IllegalStateException if the catalog is closed
   */
  public void enable(String id) {
    directory.setEnabled(id, true);
  }

  /**
   * Tells a listener what happens to plug-ins from now on, until the result is closed. Events come
   * after the fact, in order and one at a time, on the watcher's thread or one that made a change.
   * A listener may call this catalog. What it throws is logged.
   */
  public AutoCloseable onPluginEvent(Consumer<PluginEvent> listener) {
    return directory.onPluginEvent(Objects.requireNonNull(listener, "listener"));
  }

  /**
   * Asks the JVM to collect garbage until the loaders of all plug-ins that have left are gone, or
   * the time is up. A plug-in whose parts are still draining has not left yet. Nothing else in
   * Mortise calls {@link System#gc}.
   *
   * @return a problem for each loader that is left, naming the threads that belong to it
   * @throws InterruptedException if the thread is interrupted while it waits
   */
  public List<Problem> awaitUnloading(Duration patience) throws InterruptedException {
    directory.active.unloader.collect(patience);
    return directory.active.unloader.retained();
  }

  /**
   * Returns how many loaders of plug-ins that have left are not collected yet. A number that does
   * not fall with full collections shows a leak.
   */
  public int uncollectedLoaders() {
    return directory.active.unloader.uncollected();
  }

  @Override
  public List<PartDefinition> parts() {
    return directory.active.state.get().parts;
  }

  @Override
  public List<Problem> problems() {
    return directory.problems();
  }

  @Override
  public AutoCloseable onChange(Runnable listener) {
    return directory.subscribe(listener);
  }

  /**
   * Stops watching, unloads the plug-ins and deletes their copies. Containers that are still open
   * keep their parts; the rest then happens when the last of them closes.
   */
  @Override
  public void close() {
    if (watcher != null) {
      watcher.close();
    }
    directory.close();
  }

  /** Collects the settings of a catalog. Not thread-safe. */
  public static final class Builder {
    private static final Duration PROJECT_POLL = Duration.ofMillis(150);

    private final List<Path> folders = new ArrayList<>();
    private final Set<Path> projects = new HashSet<>();
    private final Set<String> exclusive = new HashSet<>();
    private final Map<String, Map<String, String>> settings = new HashMap<>();
    private final List<Class<?>> services = new ArrayList<>();
    private final List<String> shared = new ArrayList<>();
    private final List<String> isolated = new ArrayList<>();
    private final Set<String> disabled = new HashSet<>();
    private final Set<String> checksums = new HashSet<>();
    private final Set<Certificate> signers = new HashSet<>();
    private Limits limits = Limits.DEFAULT;
    private @Nullable Duration pollInterval;
    private @Nullable ClassLoader hostLoader;
    private @Nullable String hostVersion;
    private boolean caching = true;
    private @Nullable Path cacheFolder;
    private @Nullable Path workFolder;
    private @Nullable Path dataFolder;
    private @Nullable Path stateFolder;

    private Builder(Path folder) {
      folders.add(folder.toAbsolutePath());
    }

    /**
     * Adds a folder. Ids, versions and dependencies span all; of equal versions, the later folder's
     * wins.
     */
    public Builder folder(Path other) {
      Path absolute = other.toAbsolutePath();
      if (folders.stream().noneMatch(folder -> folder.normalize().equals(absolute.normalize()))) {
        folders.add(absolute);
      }
      return this;
    }

    /**
     * Runs a Maven or Gradle module as a plug-in, from its compiler's output and without packaging.
     * It wins over any file of the same id. While its output is cleaned or half built, the version
     * before serves. Its libraries and descriptor are those that the build has written down, as the
     * Maven plugin's goal {@code project} does; without them the id is the folder's name.
     *
     * @param moduleFolder the folder that has {@code pom.xml} or {@code build.gradle}
     */
    public Builder project(Path moduleFolder) {
      projects.add(moduleFolder.toAbsolutePath().normalize());
      return this;
    }

    /**
     * Sets where each plug-in has its data, in {@code <id>/}, and its settings, in {@code
     * <id>.properties}; by default in {@code <folder>-data}, beside the first folder. Nothing there
     * is ever deleted.
     */
    public Builder dataFolder(Path root) {
      dataFolder = root.toAbsolutePath();
      return this;
    }

    /**
     * Keeps, from one run to the next, which ids are disabled, which files were refused, and a copy
     * of each plug-in's last version that served. The folder is for one catalog at a time. Unless
     * it is set, nothing is stored.
     */
    public Builder stateFolder(Path folder) {
      stateFolder = folder.toAbsolutePath();
      return this;
    }

    /** Treats all parts of these plug-ins as {@link Exclusive}. */
    public Builder exclusive(String... pluginIds) {
      exclusive.addAll(List.of(pluginIds));
      return this;
    }

    /** Gives a plug-in settings. They count over its own, and under those in the data folder. */
    public Builder settings(String pluginId, Map<String, String> values) {
      Map<String, String> joined = new TreeMap<>(settings.getOrDefault(pluginId, Map.of()));
      joined.putAll(Map.copyOf(values));
      settings.put(Objects.requireNonNull(pluginId, "pluginId"), joined);
      return this;
    }

    /** Follows the folder's changes: by its events, and by looking every second. */
    public Builder watch() {
      return watch(Duration.ofSeconds(1));
    }

    /**
     * Follows the folder's changes: by its events, and by looking at an interval.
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

    /** Exports each plug-in's {@code META-INF/services} entries of these types. */
    public Builder services(Class<?>... types) {
      services.addAll(List.of(types));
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
     * Sets the version that {@code Plugin-Requires} is checked against; without one it is not
     * checked.
     */
    public Builder hostVersion(String version) {
      hostVersion = Objects.requireNonNull(version, "version");
      return this;
    }

    /**
     * Has plug-ins take these packages, and those below, from the host even if they bundle them.
     *
     * @throws IllegalArgumentException if one is isolated, or is no package name
     */
    public Builder share(String... packages) {
      return add(packages, shared, isolated);
    }

    /**
     * Hides these packages of the host, and those below, so that plug-ins use only their own
     * copies. The JDK and Mortise's API cannot be hidden.
     *
     * @throws IllegalArgumentException if one is shared, or is no package name
     */
    public Builder isolate(String... packages) {
      return add(packages, isolated, shared);
    }

    private Builder add(String[] packages, List<String> to, List<String> opposite) {
      for (String name : packages) {
        if (!name.matches("[^./*\\s]+(\\.[^./*\\s]+)*")) {
          throw new IllegalArgumentException(
              "\"" + name + "\" is not the name of a package, such as com.acme.api");
        }
        if (opposite.contains(name)) {
          throw new IllegalArgumentException(name + " cannot be both shared and isolated");
        }
        to.add(name);
      }
      return this;
    }

    /** Starts with the plug-ins of these ids {@link DirectoryCatalog#disable disabled}. */
    public Builder disable(String... ids) {
      disabled.addAll(List.of(ids));
      return this;
    }

    /**
     * Admits only trusted plug-ins, and trusts the files with these SHA-256 checksums.
     *
     * @throws IllegalArgumentException if none is given, or one is not 64 hexadecimal digits
     */
    public Builder trustChecksums(String... sha256) {
      if (sha256.length == 0) {
        throw new IllegalArgumentException("Give at least one checksum");
      }
      for (String checksum : sha256) {
        String digits = checksum.strip().toLowerCase(Locale.ROOT);
        if (!digits.matches("[0-9a-f]{64}")) {
          throw new IllegalArgumentException(
              "\"" + checksum + "\" is not a SHA-256 of 64 hexadecimal digits");
        }
        checksums.add(digits);
      }
      return this;
    }

    /**
     * Admits only trusted plug-ins, and trusts the jars whose every entry this certificate has
     * signed.
     */
    public Builder trustSigner(Certificate certificate) {
      signers.add(Objects.requireNonNull(certificate, "certificate"));
      return this;
    }

    /**
     * Sets the largest size of a plug-in's file or folder; 1 GiB unless set.
     *
     * @throws IllegalArgumentException if the limit is not positive
     */
    public Builder maxBytes(long bytes) {
      limits = new Limits(positive(bytes), limits.unpackedBytes(), limits.entries());
      return this;
    }

    /**
     * Sets the largest size of all a plug-in's entries, unpacked; 4 GiB unless set.
     *
     * @throws IllegalArgumentException if the limit is not positive
     */
    public Builder maxUnpackedBytes(long bytes) {
      limits = new Limits(limits.bytes(), positive(bytes), limits.entries());
      return this;
    }

    /**
     * Sets the largest number of entries in a plug-in; 500,000 unless set.
     *
     * @throws IllegalArgumentException if the limit is not positive
     */
    public Builder maxEntries(int entries) {
      limits = new Limits(limits.bytes(), limits.unpackedBytes(), (int) positive(entries));
      return this;
    }

    private static long positive(long limit) {
      if (limit <= 0) {
        throw new IllegalArgumentException("A limit must be positive, but is " + limit);
      }
      return limit;
    }

    /**
     * Sets where the scan results of plug-ins without an index are kept, so that they are scanned
     * once; by default in an owner-only folder of bounded size in {@code java.io.tmpdir}. Several
     * processes may share the folder, and it may be deleted at any time. A folder that is named
     * here is neither checked nor pruned.
     *
     * @throws IllegalArgumentException if it is not on the default file system
     */
    public Builder cacheFolder(Path folder) {
      cacheFolder = onDefaultFileSystem(folder, "cacheFolder");
      caching = true;
      return this;
    }

    /** Keeps no scan results, so that plug-ins without an index are scanned at each start. */
    public Builder noCache() {
      cacheFolder = null;
      caching = false;
      return this;
    }

    /**
     * Sets where the owner-only folder of private copies is made; by default in {@code
     * java.io.tmpdir}.
     *
     * @throws IllegalArgumentException if it is not on the default file system
     */
    public Builder workFolder(Path folder) {
      workFolder = onDefaultFileSystem(folder, "workFolder");
      return this;
    }

    private static Path onDefaultFileSystem(Path folder, String setting) {
      if (!folder.getFileSystem().equals(FileSystems.getDefault())) {
        throw new IllegalArgumentException(
            "The " + setting + " must be on the default file system, but is " + folder.toUri());
      }
      return folder.toAbsolutePath();
    }

    /**
     * Reads the folder and returns the catalog, which the caller closes.
     *
     * @throws IllegalArgumentException if the cache, work, data or state folder lies in a plug-in
     *     folder
     */
    public DirectoryCatalog build() {
      for (Path written : Arrays.asList(cacheFolder, workFolder, dataFolder, stateFolder)) {
        for (Path folder : folders) {
          if (written != null && written.normalize().startsWith(folder.normalize())) {
            throw new IllegalArgumentException(
                written + " lies in the plug-in folder, which is never written to");
          }
        }
      }
      Host host =
          new Host(
              hostLoader != null ? hostLoader : HostLoader.current(),
              List.copyOf(shared),
              List.copyOf(isolated));
      Trust trust = new Trust(Set.copyOf(checksums), Set.copyOf(signers));

      return new DirectoryCatalog(
          new CatalogOptions(
              List.copyOf(folders),
              Set.copyOf(projects),
              dataFolder,
              stateFolder,
              Set.copyOf(exclusive),
              Map.copyOf(settings),
              host,
              hostVersion,
              new PartReader(List.copyOf(services), caching, cacheFolder),
              limits,
              trust,
              workFolder,
              Set.copyOf(disabled)),
          // No event tells of a file deep in a project.
          pollInterval != null && !projects.isEmpty() && pollInterval.compareTo(PROJECT_POLL) > 0
              ? PROJECT_POLL
              : pollInterval);
    }
  }
}
