package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import com.acme.api.Journal;
import dev.mortise.Handle;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A plug-in folder with a host around it, which is closed after each test. */
abstract class HostFixture {
  static final Duration PATIENCE = Duration.ofSeconds(60);

  @TempDir Path temp;
  Path folder;
  Path work;
  DirectoryCatalog catalog;
  CompositionContainer container;
  final List<String> events = new CopyOnWriteArrayList<>();

  @BeforeEach
  void makeFolders() throws IOException {
    folder = Files.createDirectory(temp.resolve("plugins"));
    work = Files.createDirectory(temp.resolve("work 100%+"));
    Journal.LINES.clear();
  }

  @AfterEach
  void stop() {
    if (container != null) {
      container.close();
    }
    if (catalog != null) {
      catalog.close();
    }
  }

  DirectoryCatalog.Builder builder() {
    return DirectoryCatalog.builder(folder).workFolder(work);
  }

  void start(Class<?>... hostParts) {
    start(builder(), hostParts);
  }

  void watch() {
    start(builder().watch(Duration.ofMillis(50)));
  }

  void start(DirectoryCatalog.Builder builder, Class<?>... hostParts) {
    catalog = builder.build();
    catalog.onPluginEvent(event -> events.add(event.kind() + " " + event.plugin().id()));
    container = CompositionContainer.of(TypeCatalog.of(hostParts), catalog);
  }

  Path put(String name, PluginJar jar) {
    return jar.writeTo(folder.resolve(name));
  }

  /** Writes in place, as {@code cp} does. */
  Path put(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  void deploy(String name, PluginJar jar) {
    put(name, jar);
    catalog.refresh();
  }

  void remove(String name) throws IOException {
    Files.delete(folder.resolve(name));
    catalog.refresh();
  }

  List<String> greetings() {
    try (Handle<List<Greeter>> held = container.live(Greeter.class).hold()) {
      return held.get().stream().map(Greeter::greet).toList();
    }
  }

  String greeting() {
    return container.live(Greeter.class).proxy().greet();
  }

  List<String> states() {
    return catalog.plugins().stream().map(PluginInfo::toString).toList();
  }

  List<ProblemCode> codes() {
    return container.report().problems().stream().map(Problem::code).toList();
  }

  /** Returns the whole text of every problem in the container's report. */
  String problems() {
    return container.report().problems().stream()
        .map(Problem::toString)
        .collect(Collectors.joining("\n"));
  }

  void awaitGreetings(String... expected) {
    eventually(() -> assertThat(greetings()).containsExactly(expected));
  }

  static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(assertion);
  }

  /** Lists with {@link File}, which bears with deletions meanwhile. */
  static List<Path> copiesIn(Path work) {
    File[] children = work.toFile().listFiles();
    return children == null
        ? Stream.of(work).filter(file -> file.toString().endsWith(".jar")).toList()
        : Stream.of(children).flatMap(child -> copiesIn(child.toPath()).stream()).toList();
  }

  static void deleteTree(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
