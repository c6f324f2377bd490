package dev.mortise.testkit;

import dev.mortise.Contract;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.leaks.Leaks;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A JUnit Jupiter extension that gives each test a container and temporary plug-in, data and state
 * folders, and closes and deletes them afterwards. Put it in a field with
 * {@code @RegisterExtension}.
 *
 * <p>The host's classes are the test's class path <em>without the classes in installed jars</em>,
 * so a plug-in's own loader defines them, as in a real host. Reach a plug-in through contracts that
 * are not in its jar, or that are named in {@link Builder#hostClasses}.
 *
 * <p>It serves one test at a time; tests that run in parallel need an instance field. Outside a
 * test its methods throw {@link IllegalStateException}; if a file cannot be read or written, {@link
 * UncheckedIOException}.
 */
public final class PluginHost implements BeforeEachCallback, AfterEachCallback {
  private final List<Class<?>> hostClasses;
  private final Consumer<DirectoryCatalog.Builder> catalogSettings;
  private final Consumer<CompositionContainer.Builder> containerSettings;
  private final Duration patience;
  private volatile @Nullable RunningHost running;
  private final List<CompositionBatch> fakes = new CopyOnWriteArrayList<>();
  private int unnamed;

  private PluginHost(Builder builder) {
    hostClasses = List.copyOf(builder.hostClasses);
    catalogSettings = builder.catalogSettings;
    containerSettings = builder.containerSettings;
    patience = builder.patience;
  }

  /** Returns a host that has no parts of its own. */
  public static PluginHost create() {
    return builder().build();
  }

  /** Starts a host with parts or settings of its own. */
  public static Builder builder() {
    return new Builder();
  }

  /** Starts the host. JUnit calls this. */
  @Override
  public synchronized void beforeEach(ExtensionContext context) throws IOException {
    if (running != null) {
      throw new IllegalStateException("Tests that run in parallel need a PluginHost each");
    }
    RunningHost host =
        new RunningHost(
            new HidingLoader(context.getRequiredTestClass().getClassLoader()),
            Files.createTempDirectory("mortise-test"),
            catalogSettings,
            containerSettings);
    hostClasses.forEach(host.loader::keep);
    context.getStore(ExtensionContext.Namespace.create(this)).put(PluginHost.class, true);
    running = host;
    unnamed = 0;
    fakes.clear();
  }

  /** Closes the host and deletes its folder. JUnit calls this. */
  @Override
  public synchronized void afterEach(ExtensionContext context) {
    RunningHost host = running;
    if (host != null
        && context.getStore(ExtensionContext.Namespace.create(this)).get(PluginHost.class)
            != null) {
      running = null;
      host.close();
    }
  }

  /** Returns the test's container, which the extension closes. */
  public CompositionContainer container() {
    return running().container;
  }

  /** Returns the catalog of the watched folder, which the extension closes. */
  public DirectoryCatalog catalog() {
    return running().catalog;
  }

  /** Exports a value to the plug-ins; see {@link #fake(Contract, Object)}. */
  public <T> PluginHost fake(Class<T> type, T value) {
    return fake(Contract.of(type), value);
  }

  /**
   * Exports a value to the plug-ins, before or after they are installed. It wins over their own
   * exports, and is never closed.
   */
  public <T> PluginHost fake(Contract<T> contract, T value) {
    CompositionBatch batch = new CompositionBatch().addValue(contract, value);
    container().compose(batch);
    fakes.add(batch);
    return this;
  }

  /**
   * Writes a plug-in's settings file, before or after it is installed, and returns when the edit
   * has been applied or refused.
   *
   * @throws IllegalArgumentException if the id is not a plain file name
   */
  public PluginHost settings(String id, Map<String, String> values) {
    running().writeSettings(plain(id), values);
    return this;
  }

  /**
   * Returns a plug-in's data folder, which need not exist yet.
   *
   * @throws IllegalArgumentException if the id is not a plain file name
   */
  public Path dataFolder(String id) {
    return running().data.resolve(plain(id));
  }

  private static String plain(String id) {
    if (!id.matches("\\w([\\w. -]*\\w)?")) {
      throw new IllegalArgumentException("The id \"" + id + "\" is not a plain file name");
    }
    return id;
  }

  /** Closes the container and the catalog, and opens new ones with the same folders and fakes. */
  public synchronized void restart() {
    RunningHost before = running();
    running = null;
    try {
      running = before.restart(catalogSettings, containerSettings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    running().started.addAll(before.started);
    fakes.forEach(container()::compose);
  }

  /**
   * Puts a jar into the folder, and returns when it has been applied or refused. A jar without an
   * id is named {@code plugin1}, {@code plugin2} and so on.
   *
   * @return the plug-in with its state; a bad plug-in does not make this throw
   * @throws IllegalArgumentException if its source does not compile, or its id is installed
   */
  public PluginInfo install(PluginJar jar) {
    String id = jar.declaredId().orElseGet(() -> "plugin" + ++unnamed);
    Path file = freeFile(id.replaceAll("^\\.|[^\\w.-]", "_") + ".jar");
    return running().put(file, jar.toBytes(), jar.entries().keySet());
  }

  /**
   * Copies a built jar into the folder; see {@link #install(PluginJar)}.
   *
   * @throws IllegalArgumentException if a file of its name is installed, or a host ignores the name
   */
  public PluginInfo install(Path jar) {
    Path file = freeFile(String.valueOf(jar.getFileName()));
    try {
      return running().put(file, Files.readAllBytes(jar), entryNames(jar));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> entryNames(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    } catch (ZipException leftToTheHostToReport) {
      return List.of();
    }
  }

  private Path freeFile(String name) {
    Path file = running().folder.resolve(name);
    if (Files.exists(file)) {
      throw new IllegalArgumentException(name + " is installed already; use replace");
    }
    return file;
  }

  /**
   * Overwrites a plug-in's file, and returns when the change has been applied or refused.
   *
   * @return the new version with its state
   * @throws IllegalArgumentException if the source does not compile, or the id is not installed
   */
  public PluginInfo replace(String id, PluginJar jar) {
    return running().put(installed(id), jar.toBytes(), jar.entries().keySet());
  }

  /**
   * Deletes a plug-in's file, and returns when the change has been applied or refused.
   *
   * @throws IllegalArgumentException if the id is not installed
   */
  public void remove(String id) {
    installed(id);
    running().remove(id);
  }

  private Path installed(String id) {
    List<Path> files = running().filesOf(id);
    if (files.isEmpty()) {
      throw new IllegalArgumentException(
          "No plug-in \"" + id + "\" is installed, only " + catalog().plugins());
    }
    return files.get(0);
  }

  /**
   * Asserts that there is a plug-in, that none is empty or held back, and that no part is rejected
   * or has failed. It builds no part, so a constructor that throws shows only if its part is eager
   * or has been used.
   *
   * @throws AssertionError if not, with the container's report
   */
  public void assertComposes() {
    List<PluginInfo> plugins = catalog().plugins();
    CompositionReport report = container().report();
    if (plugins.isEmpty()) {
      throw new AssertionError("No plug-in is installed");
    }
    if (report.hasErrors()
        || report.problems().stream().anyMatch(each -> each.code() == ProblemCode.EMPTY_PLUGIN)
        || plugins.stream().anyMatch(plugin -> plugin.state() != PluginState.ACTIVE)) {
      throw new AssertionError("Not all of " + plugins + " composes: " + report);
    }
  }

  /**
   * Removes a plug-in if it is installed, and asserts that the class loaders of all its versions
   * are collected. Use the plug-in first, and keep none of its objects in a variable.
   *
   * @throws AssertionError if it never ran, cannot be removed, or stays loaded; the message then
   *     names the holder
   * @throws InterruptedException if the thread is interrupted while it waits
   */
  public void assertUnloads(String id) throws InterruptedException {
    RunningHost host = running();
    if (!host.started.contains(id)) {
      throw new AssertionError("No plug-in \"" + id + "\" has been active, only " + host.started);
    }
    host.remove(id);
    if (catalog().plugins().stream().anyMatch(plugin -> plugin.id().equals(id))) {
      throw new AssertionError(id + " cannot be removed: " + container().report());
    }
    String retained = problemsOf(id, catalog().awaitUnloading(patience));
    // Only now, so that another plug-in's leak costs no heap dump.
    retained = retained.isEmpty() ? "" : problemsOf(id, Leaks.explain(catalog(), Duration.ZERO));
    if (!retained.isEmpty()) {
      throw new AssertionError(retained);
    }
  }

  private static String problemsOf(String id, List<Problem> problems) {
    return problems.stream()
        .filter(problem -> problem.origin().flatMap(Origin::pluginId).equals(Optional.of(id)))
        .map(Problem::toString)
        .collect(Collectors.joining("\n"));
  }

  private RunningHost running() {
    RunningHost host = running;
    if (host == null) {
      throw new IllegalStateException(
          "A PluginHost runs only during a test; put it in a field with @RegisterExtension");
    }
    return host;
  }

  /** Collects the settings of a host. Not thread-safe. */
  public static final class Builder {
    private final List<Class<?>> hostClasses = new ArrayList<>();
    private Consumer<DirectoryCatalog.Builder> catalogSettings = builder -> {};
    private Consumer<CompositionContainer.Builder> containerSettings = builder -> {};
    private Duration patience = Duration.ofSeconds(10);

    private Builder() {}

    /** Leaves these classes to the host, even if an installed jar has them too. */
    public Builder hostClasses(Class<?>... types) {
      hostClasses.addAll(List.of(types));
      return this;
    }

    /** Adds settings to each test's catalog, such as services. Its host loader is the kit's. */
    public Builder catalog(Consumer<DirectoryCatalog.Builder> settings) {
      catalogSettings = catalogSettings.andThen(settings);
      return this;
    }

    /** Adds settings to each test's container, such as the host's own catalogs. */
    public Builder container(Consumer<CompositionContainer.Builder> settings) {
      containerSettings = containerSettings.andThen(settings);
      return this;
    }

    /** Sets how long {@link PluginHost#assertUnloads} waits; ten seconds unless set. */
    public Builder unloadingPatience(Duration patience) {
      this.patience = Objects.requireNonNull(patience, "patience");
      return this;
    }

    /** Returns the extension. It opens nothing until a test starts. */
    public PluginHost build() {
      return new PluginHost(this);
    }
  }
}
