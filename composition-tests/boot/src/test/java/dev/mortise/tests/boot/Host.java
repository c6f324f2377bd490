package dev.mortise.tests.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.container.CompositionContainer;
import dev.mortise.leaks.Leaks;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;

/** A running application with a folder of plug-ins. */
public final class Host implements AutoCloseable {
  /** What plug-ins have done, in order. */
  public static final List<String> EVENTS = new CopyOnWriteArrayList<>();

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** So that a plug-in's source is no more than its classes. */
  private static final String IMPORTS =
      Stream.of(
              "java.util",
              "dev.mortise.tests.boot",
              "jakarta.persistence",
              "jakarta.servlet.http",
              "org.springframework.beans.factory.annotation",
              "org.springframework.context",
              "org.springframework.context.annotation",
              "org.springframework.context.event",
              "org.springframework.scheduling.annotation",
              "org.springframework.stereotype",
              "org.springframework.transaction.annotation",
              "org.springframework.web.bind.annotation",
              "org.springframework.web.servlet.function")
          .map(name -> "import " + name + ".*;")
          .collect(
              Collectors.joining(
                  "",
                  "import dev.mortise.Export; import dev.mortise.Import; import org.springframework.context.event.EventListener; import dev.mortise.bridge.spring.SpringPlugin;",
                  ""));

  @Configuration
  @EnableAutoConfiguration
  static class Base {}

  final Path folder;
  final ConfigurableApplicationContext context;

  Host(Path folder, Class<?> application, String... properties) {
    EVENTS.clear();
    this.folder = folder;
    context =
        new SpringApplicationBuilder(Base.class, application)
            .properties("mortise.plugins.directory=" + folder)
            .properties(properties)
            .run();
  }

  /** Compiles public classes into the package {@code plugin}. */
  static PluginJar jar(String classes) {
    return jar("plugin", classes);
  }

  static PluginJar jar(String packageName, String classes) {
    return PluginJar.ofSource("package " + packageName + ";" + IMPORTS + classes)
        .compilerOptions("-parameters");
  }

  /** Compiles a {@code @SpringPlugin} with some public classes, in a package of its own. */
  static PluginJar module(String packageName, String classes) {
    return jar(packageName, "@SpringPlugin public class Main {} " + classes);
  }

  static String logOf(Runnable action) {
    PrintStream before = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    try {
      action.run();
    } finally {
      System.setErr(before);
    }
    return log.toString(StandardCharsets.UTF_8);
  }

  DirectoryCatalog plugins() {
    return context.getBean(DirectoryCatalog.class);
  }

  CompositionContainer container() {
    return context.getBean(CompositionContainer.class);
  }

  String problems() {
    return container().report().problems().stream()
        .map(Object::toString)
        .collect(Collectors.joining("\n"));
  }

  void put(String name, PluginJar jar) {
    jar.writeTo(folder.resolve(name));
    plugins().refresh();
  }

  void remove(String name) throws IOException {
    Files.delete(folder.resolve(name));
    plugins().refresh();
  }

  void assertUnloads() throws InterruptedException {
    assertThat(Leaks.explain(plugins(), Duration.ofSeconds(10))).isEmpty();
  }

  /** Returns the body of a good response, and else its status. */
  String get(String path, String... headers) {
    HttpResponse<String> response = send("GET", path, "", headers);
    return response.statusCode() == 200 ? response.body() : "status " + response.statusCode();
  }

  HttpResponse<String> send(String method, String path, String body, String... headers) {
    String port = context.getEnvironment().getProperty("local.server.port");
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofSeconds(60))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    for (int i = 0; i < headers.length; i += 2) {
      request.header(headers[i], headers[i + 1]);
    }
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  @Override
  public void close() {
    context.close();
  }
}
