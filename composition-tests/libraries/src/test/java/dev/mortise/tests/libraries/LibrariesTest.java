package dev.mortise.tests.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.leaks.Leaks;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.LibraryHost;
import dev.mortise.tests.libraries.host.Work;
import io.github.classgraph.ClassGraph;
import jakarta.inject.Inject;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.Logger;
import org.slf4j.simple.SimpleLogger;

/** Each library gets a JVM of its own, whose host has none of it and has used nothing before it. */
class LibrariesTest {
  @TempDir Path temp;

  @ParameterizedTest
  @MethodSource("dev.mortise.tests.libraries.Suite#plugins")
  void worksSurvivesAReplacementAndUnloadsOrHasItsHolderNamed(Class<?> plugin) throws Exception {
    Library library = plugin.getAnnotation(Library.class);
    for (String version : List.of("1", "2")) {
      PluginJar jar = PluginJar.ofClasses(plugin).id("library", version);
      Suite.jarsOf(library).forEach(jar::library);
      if (library.resource().length > 0) {
        jar.resource(library.resource()[0], library.resource()[1]);
      }
      jar.writeTo(temp.resolve(version + ".jar"));
    }

    if (library.heldBy().isEmpty()) {
      assertThat(holders(30, library.flags())).isEmpty();
    } else {
      assertThat(holders(1, library.flags()))
          .isNotEmpty()
          .allSatisfy(holder -> assertThat(holder).containsPattern(library.heldBy()));
    }
    if (library.unloadsIfOpened()) {
      assertThat(holders(30, "--add-opens=java.base/java.lang=ALL-UNNAMED")).isEmpty();
    }
  }

  /** Runs the host, checks that both versions worked, and returns what holds them in the end. */
  private List<String> holders(int patience, String... flags) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(List.of(flags));
    command.addAll(
        List.of(
            "-Xmx512m",
            "-XX:TieredStopAtLevel=1",
            "-Djava.awt.headless=true",
            "-Duser.home=" + temp,
            "-cp",
            hostClassPath(),
            LibraryHost.class.getName()));
    command.addAll(
        List.of(
            Files.createTempDirectory(temp, "plugins").toString(),
            "1.jar",
            "2.jar",
            "" + patience));
    Path log = temp.resolve("host.log");
    Process host =
        new ProcessBuilder(command)
            .directory(temp.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(host.waitFor(3, TimeUnit.MINUTES)).as("%s", Files.readString(log)).isTrue();
    } finally {
      host.destroyForcibly();
    }
    List<String> lines = Files.readAllLines(log);
    assertThat(host.exitValue()).as("%s", Files.readString(log)).isZero();
    assertThat(lines.stream().filter(line -> line.startsWith("> ")))
        .as("%s", Files.readString(log))
        .containsExactly(
            "> [library 1 (library.jar): ACTIVE] " + Work.TEXT,
            "> [library 2 (library.jar): ACTIVE] " + Work.TEXT);
    return lines.stream().filter(line -> line.startsWith("held: ")).toList();
  }

  private String hostClassPath() throws Exception {
    List<String> entries = new ArrayList<>();
    entries.add(
        PluginJar.ofClasses(LibraryHost.class, Work.class)
            .writeTo(temp.resolve("host.jar"))
            .toString());
    for (Class<?> type :
        List.of(
            Export.class,
            DirectoryCatalog.class,
            Leaks.class,
            ClassGraph.class,
            Inject.class,
            Logger.class,
            SimpleLogger.class)) {
      entries.add(Suite.locationOf(type).toString());
    }
    return String.join(File.pathSeparator, entries);
  }
}
