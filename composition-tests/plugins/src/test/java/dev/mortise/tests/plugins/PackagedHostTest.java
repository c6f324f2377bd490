package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import com.acme.api.Journal;
import dev.mortise.Export;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.springframework.boot.loader.tools.Library;
import org.springframework.boot.loader.tools.LibraryScope;
import org.springframework.boot.loader.tools.Repackager;

/** Hosts in JVMs of their own. */
class PackagedHostTest extends HostFixture {
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  private static List<Path> runtimeJars() {
    return Stream.of(
            Export.class,
            DirectoryCatalog.class,
            jakarta.inject.Inject.class,
            io.github.classgraph.ClassGraph.class,
            org.slf4j.Logger.class,
            org.slf4j.simple.SimpleLogger.class)
        .map(Jars::locationOf)
        .toList();
  }

  private static PluginJar host() {
    return PluginJar.ofClasses(com.acme.host.Main.class, Greeter.class, Journal.class)
        .resource("simplelogger.properties", "org.slf4j.simpleLogger.log.dev.mortise=warn");
  }

  /** The second bundles the contract, which it must take from the host all the same. */
  private void putTwoPlugins() {
    put("a.jar", Jars.greeter("a", "1"));
    put("b.jar", Jars.greeter("b", "2").classes(Greeter.class));
  }

  private static void assertRanBoth(String output) {
    assertThat(output).isEqualTo("a 1 (a.jar): ACTIVE\nb 2 (b.jar): ACTIVE\na 1\nb 2\nready\n");
  }

  @Test
  void aSpringBootJarFindsItsOwnPartsAndLoadsPlugins() throws Exception {
    putTwoPlugins();
    Path jar = host().writeTo(temp.resolve("host.jar"));
    List<Library> libraries = new ArrayList<>();
    for (Path library : runtimeJars()) {
      libraries.add(new Library(asJar(library).toFile(), LibraryScope.COMPILE));
    }
    Repackager repackager = new Repackager(jar.toFile());
    repackager.setMainClass(com.acme.host.Main.class.getName());
    repackager.repackage(
        callback -> {
          for (Library library : libraries) {
            callback.library(library);
          }
        });

    assertRanBoth(Fork.run(temp, "java", QUICK_START, "-jar", jar, folder, work));
  }

  /** A build that stops before packaging has class folders in place of Mortise's jars. */
  private Path asJar(Path location) throws IOException {
    if (!Files.isDirectory(location)) {
      return location;
    }
    PluginJar jar = PluginJar.ofSource();
    try (Stream<Path> files = Files.walk(location)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        jar.resource(
            location.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
      }
    }
    return jar.writeTo(Files.createTempFile(temp, "library", ".jar"));
  }

  @Test
  void aHostOnTheModulePathFindsItsOwnPartsAndLoadsPlugins() throws Exception {
    putTwoPlugins();
    Path classes = temp.resolve("host");
    Jars.unpack(host().entries(), classes);
    String libraries =
        runtimeJars().stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    Path declaration =
        Files.writeString(
            classes.resolve("module-info.java"),
            """
            module com.acme.host {
              requires dev.mortise.runtime;
              exports com.acme.api;
              opens com.acme.host to dev.mortise.runtime;
            }
            """);
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-p",
                    libraries,
                    "-d",
                    classes.toString(),
                    declaration.toString()))
        .isZero();

    assertRanBoth(
        Fork.run(
            temp,
            "java",
            QUICK_START,
            "-p",
            asJar(classes) + File.pathSeparator + libraries,
            "-m",
            "com.acme.host/com.acme.host.Main",
            folder,
            work));
  }

  private Fork forkHost(Map<String, String> environment) throws IOException {
    return Fork.java(
        temp, environment, QUICK_START, "com.acme.host.Main", folder, temp.resolve("copies"));
  }

  @Test
  void theCopiesOfAKilledHostAreClearedAtTheNextStartAndThoseOfARunningOneAreNot()
      throws Exception {
    put("a.jar", Jars.greeter("a", "1"));
    Path copies = temp.resolve("copies");
    try (Fork other = forkHost(Map.of())) {
      eventually(() -> assertThat(other.output()).contains("ready"));
      List<Path> ofOther = copiesIn(copies);
      assertThat(ofOther).hasSize(1);

      builder().workFolder(copies).build().close();
      assertThat(copiesIn(copies)).isEqualTo(ofOther);

      other.kill();
      assertThat(copiesIn(copies)).isEqualTo(ofOther);
      builder().workFolder(copies).build().close();
      assertThat(copies).isEmptyDirectory();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void namesThatTheLocaleCannotSpellStayApart() throws Exception {
    // By their bytes, so that the test's own locale does not matter.
    Files.write(
        Path.of(URI.create(folder.toUri() + "caf%C3%A9-1.jar")), Jars.saying("acute").toBytes());
    Files.write(
        Path.of(URI.create(folder.toUri() + "caf%C3%A8-1.jar")), Jars.saying("grave").toBytes());
    Files.write(
        Path.of(URI.create(folder.toUri() + "latin%FC+.jar")), Jars.saying("latin").toBytes());
    Jars.unpack(Jars.saying("folder").entries(), Path.of(URI.create(folder.toUri() + "%E6%97%A5")));
    try (Fork host = forkHost(Map.of("LC_ALL", "C"))) {
      assertThat(host.finish(PATIENCE).lines())
          .containsExactly(
              "cafè 1 (cafè-1.jar): ACTIVE",
              "café 1 (café-1.jar): ACTIVE",
              "latinü+ (latinü+.jar): ACTIVE",
              "日 (日): ACTIVE",
              "grave",
              "acute",
              "latin",
              "folder",
              "ready");
    }
  }
}
