package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.api.Greeter;
import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.Lazy;
import dev.mortise.PluginContext;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** A plug-in's context, data folder and resources, and several folders as one catalog. */
class OwnThingsTest extends HostFixture {
  private static PluginJar exposing(String id, String version) {
    return Jars.of(
            """
        public class Own { @Import PluginContext plugin;
          @Export(name = "own") PluginContext own() { return plugin; } }
        @Export(Greeter.class) class Where implements Greeter {
          @Import PluginContext plugin;
          public String greet() { return plugin.dataFolder().toString(); } }
        """)
        .id(id, version);
  }

  private List<PluginContext> contexts() {
    return container.getAll(Contract.of(PluginContext.class).named("own"));
  }

  @Test
  void eachPlugInGetsItsOwnContextAndTheHostItsDescriptor() {
    put(
        "a.jar",
        exposing("a", "1")
            .manifest("X-Vendor", "say \"hi\"")
            .resource("plugin.properties", "homePage=here"));
    put("b.jar", exposing("b", "2"));
    start();

    assertThat(contexts()).map(each -> each.id() + each.version()).containsExactly("a1", "b2");
    assertThat(contexts().get(0).descriptor())
        .containsEntry("X-Vendor", "say \"hi\"")
        .containsEntry("homePage", "here")
        .isEqualTo(catalog.plugins().get(0).descriptor());
    assertThat(container.getExports(Greeter.class))
        .map(Lazy::pluginId)
        .containsExactly(Optional.of("a"), Optional.of("b"));
  }

  @Test
  void theDataFolderIsMadeAtTheFirstCallAndOutlivesThePlugIn() throws Exception {
    put("a.jar", exposing("a", "1"));
    start();
    contexts();
    assertThat(temp.resolve("plugins-data")).doesNotExist();

    Path kept = Files.writeString(Path.of(greeting()).resolve("kept"), "data");
    remove("a.jar");
    stop();
    assertThat(kept).isEqualTo(temp.resolve("plugins-data/a/kept")).hasContent("data");
  }

  @Test
  void noIdLeadsOutOfTheRootOrIntoAnothersPlace() {
    List<String> ids =
        List.of(
            "..",
            ".",
            "../x",
            "/etc",
            "a/b",
            "a%2Fb",
            "a\\b",
            "C:x",
            "nul",
            "a",
            "a.properties",
            "é",
            "x".repeat(300),
            "x".repeat(301));
    PluginJar jar = exposing("", "1");
    for (int i = 0; i < ids.size(); i++) {
      put(i + ".jar", jar.id(ids.get(i), "1"));
    }
    Path root = temp.resolve("data");
    start(builder().dataFolder(root));

    assertThat(greetings())
        .hasSameSizeAs(ids)
        .doesNotHaveDuplicates()
        .allSatisfy(
            folder -> assertThat(Path.of(folder).normalize()).isDirectory().hasParent(root));
    assertThat(root.resolve("a.properties")).doesNotExist();
  }

  @Test
  void aDataFolderThatCannotBeMadeIsReportedByName() throws Exception {
    Path blocker = Files.writeString(temp.resolve("plugins-data"), "a file");
    put("a.jar", exposing("a", "1"));
    start();

    assertThatThrownBy(this::greeting)
        .isInstanceOf(CompositionException.class)
        .hasMessageContaining("plugins-data");
    assertThat(problems()).contains("storage-failed", blocker.resolve("a").toString());
    assertThat(blocker).hasContent("a file");
  }

  @Test
  void aResourceIsThePlugInsOwn() throws Exception {
    put("a.jar", Jars.saying("mine"));
    start();

    try (InputStream in = catalog.resource("a", "/greeting.txt").orElseThrow().openStream()) {
      assertThat(in).hasContent("mine");
    }
    assertThat(catalog.resource("a", "com/acme/api/Greeter.class")).isEmpty();
    assertThat(catalog.resource("a", "../a.jar")).isEmpty();
    assertThat(catalog.resource("b", "greeting.txt")).isEmpty();
  }

  @Test
  void dependenciesVersionsAndTheWatcherSpanFolders() throws Exception {
    Path other = Files.createDirectory(temp.resolve("other"));
    put("base.jar", Jars.greeter("base", "1"));
    Jars.dependent("top", "1", "base").writeTo(other.resolve("top.jar"));
    start(builder().folder(other).folder(temp.resolve("missing")).watch(Duration.ofHours(1)));
    assertThat(greetings()).containsExactly("base 1", "top 1");

    Jars.greeter("base", "2").writeTo(other.resolve("base.jar"));
    awaitGreetings("base 2", "top 1");
    Files.delete(other.resolve("base.jar"));
    awaitGreetings("base 1", "top 1");
    assertThat(problems()).contains("missing", "It does not exist");
  }

  @Test
  void aSubfolderOfDataIsNoPlugInAndKeepsItsLock() throws Exception {
    Path database = Files.createDirectories(folder.resolve("base")).resolve("base.db");
    put("base-1.jar", Jars.greeter("base", "1"));
    put("top.jar", Jars.dependent("top", "1", "base"));
    try (FileChannel channel =
            FileChannel.open(database, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        FileLock lock = channel.lock()) {
      start();
      remove("base-1.jar");

      assertThat(states()).containsExactly("top 1 (top.jar): WAITING");
      try (Fork other = Fork.java(temp, Map.of(), LockProbe.class.getName(), database)) {
        assertThat(other.finish(PATIENCE)).contains("locked by another");
        assertThat(lock.isValid()).isTrue();
      }
    }
  }

  /** Tells whether another process has a lock on a file. */
  static final class LockProbe {
    public static void main(String[] args) throws IOException {
      try (FileChannel channel = FileChannel.open(Path.of(args[0]), StandardOpenOption.WRITE)) {
        System.out.println(channel.tryLock() == null ? "locked by another" : "free");
      }
    }
  }
}
