package dev.mortise.sample.host;

import com.sun.net.httpserver.HttpServer;
import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.catalog.FactoryExportProvider;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.sample.wiki.RemoteService;
import feign.Feign;
import java.io.IOException;
import java.net.BindException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;

/** Serves the wiki, or renders one file. */
public final class Main {
  private Main() {}

  /** Runs the command line that {@code --help} describes. */
  public static void main(String[] args) throws InterruptedException {
    if (List.of(args).contains("--help")) {
      System.out.println(Options.USAGE);
      return;
    }
    try {
      Options options = Options.parse(args);
      if (options.file() == null) {
        serve(options);
      } else {
        render(WikiText.read(options.file()), options);
      }
    } catch (UserError | ChangeRefusedException | IOException e) {
      System.err.println(e instanceof IOException ? "Cannot start: " + e : e.getMessage());
      System.exit(1);
    }
  }

  /** All the wiring: the host's parts, plug-ins, settings, and a client for any remote service. */
  private static CompositionContainer compose(
      DirectoryCatalog plugins, ConfigCatalog settings, GlossaryServer remote) {
    return CompositionContainer.builder()
        .catalog(ClasspathCatalog.of("dev.mortise.sample.host"))
        .catalog(plugins)
        .catalog(settings)
        .provider(
            FactoryExportProvider.forSubtypesOf(RemoteService.class)
                .using(type -> Feign.builder().target(type, remote.url())))
        .build();
  }

  private static void render(String text, Options options) throws IOException {
    // The report is printed below, so the log need not repeat it.
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
    try (var remote = new GlossaryServer();
        var plugins =
            // Data of its own, as a wiki that is being served has locked its files.
            options.catalog().dataFolder(Options.WORK.resolve("render-data")).build();
        var settings = ConfigCatalog.of(settingsFile());
        var container = compose(plugins, settings, remote)) {
      Wiki.Result result = container.get(Wiki.class).render(text);
      System.out.writeBytes(
          (result.html().toString().stripTrailing() + "\n").getBytes(StandardCharsets.UTF_8));
      System.out.flush();
      container.report().problems().forEach(System.err::println);
      result.faults().forEach(System.err::println);
    }
  }

  private static void serve(Options options) throws IOException, UserError, InterruptedException {
    HttpServer server = bind(options.port());
    Files.createDirectories(options.plugins());
    try (var remote = new GlossaryServer();
        var plugins =
            options
                .catalog()
                .dataFolder(Options.WORK.resolve("data"))
                .stateFolder(Options.WORK.resolve("state"))
                .watch()
                .build();
        var settings = ConfigCatalog.watching(settingsFile());
        var container = compose(plugins, settings, remote)) {
      plugins.onPluginEvent(System.out::println);
      server.createContext("/", new Site(container, plugins));
      server.setExecutor(Executors.newCachedThreadPool());
      server.start();
      System.out.print(Greeting.of(Http.urlOf(server), options));
      awaitShutdown();
    }
  }

  /** Returns the user's own copy of the settings, which the first run makes. */
  private static Path settingsFile() throws IOException {
    if (Files.notExists(Options.SETTINGS)) {
      Files.createDirectories(Options.WORK);
      Files.writeString(Options.SETTINGS, Resources.read("wiki.xml"));
    }
    return Options.SETTINGS;
  }

  private static HttpServer bind(int port) throws IOException, UserError {
    try {
      return Http.onLoopback(port);
    } catch (BindException e) {
      throw new UserError(
          "Cannot use port " + port + " (" + e.getMessage() + "); choose another with --port.");
    }
  }

  /** Returns at Ctrl-C, and has the JVM wait a moment while the caller closes the plug-ins. */
  private static void awaitShutdown() throws InterruptedException {
    Thread main = Thread.currentThread();
    CountDownLatch stopping = new CountDownLatch(1);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  stopping.countDown();
                  try {
                    main.join(5_000);
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                  }
                }));
    stopping.await();
  }
}
