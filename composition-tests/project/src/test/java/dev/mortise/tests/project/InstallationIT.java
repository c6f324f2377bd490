package dev.mortise.tests.project;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Builds the README's example as a Maven project outside the checkout, against the installed jars,
 * and runs it.
 */
class InstallationIT {
  private static final Path REPOSITORY = Path.of("target/repository").toAbsolutePath();

  @TempDir private static Path project;

  @BeforeAll
  static void buildTheConsumer() throws IOException, InterruptedException {
    Path template = Path.of("src/test/consumer");
    for (Path file : Checkout.files(template, "")) {
      Path copy = project.resolve(template.relativize(file));
      Files.createDirectories(copy.getParent());
      Files.copy(file, copy);
    }
    // Maven's own plug-ins come from what this build has downloaded already.
    Path settings =
        Files.writeString(
            project.resolve("settings.xml"),
            "<settings><mirrors><mirror><id>downloads</id><mirrorOf>*</mirrorOf><url>%s</url></mirror></mirrors></settings>"
                .formatted(Path.of(System.getProperty("maven.downloads")).toUri()));
    Path log = project.resolve("build.log");
    ProcessBuilder maven =
        new ProcessBuilder(
            Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
            "-B",
            "-s",
            settings.toString(),
            "-Dmaven.repo.local=" + REPOSITORY,
            "-Dmortise.version=" + System.getProperty("mortise.version"),
            "-DincludeScope=runtime",
            "-Dmdep.stripVersion",
            "package",
            "dependency:copy-dependencies");
    maven.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    int exit =
        maven
            .directory(project.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    assertThat(exit).as(Files.readString(log)).isZero();
  }

  @Test
  void theRuntimeBringsThreeLibrariesAndNoMore() throws IOException {
    assertThat(libraries())
        .extracting(jar -> jar.getFileName().toString())
        .containsExactlyInAnyOrder(
            "composition-api.jar",
            "composition-runtime.jar",
            "jakarta.inject-api.jar",
            "classgraph.jar",
            "slf4j-api.jar");
  }

  @ParameterizedTest
  @CsvSource({"--class-path, com.acme.Host", "--module-path, --module=com.acme/com.acme.Host"})
  void theExampleFollowsItsFolderAndPrintsNoWarning(
      String pathOption, String main, @TempDir Path folder)
      throws IOException, InterruptedException {
    StringJoiner path =
        new StringJoiner(File.pathSeparator)
            .add(project.resolve("host/target/host-1.0.jar").toString());
    libraries().forEach(jar -> path.add(jar.toString()));
    Path plugin = Files.createDirectory(folder.resolve("plugins")).resolve("french.jar");
    Path errors = folder.resolve("errors.log");
    Process host =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                pathOption,
                path.toString(),
                main)
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    try (BufferedReader answers = host.inputReader()) {
      try (PrintStream names =
          new PrintStream(host.getOutputStream(), true, StandardCharsets.UTF_8)) {
        Callable<String> greet =
            () -> {
              names.println("World");
              return answers.readLine();
            };
        await().atMost(Duration.ofMinutes(1)).until(greet, "[]"::equals);
        Files.move(
            Files.copy(project.resolve("plugin/target/french-1.0.jar"), folder.resolve("staged")),
            plugin);
        await().atMost(Duration.ofMinutes(1)).until(greet, "[Bonjour, World]"::equals);
        Files.delete(plugin);
        await().atMost(Duration.ofMinutes(1)).until(greet, "[]"::equals);
      }
      assertThat(host.waitFor()).isZero();
      assertThat(errors).isEmptyFile();
    } finally {
      host.destroyForcibly();
    }
  }

  private static List<Path> libraries() throws IOException {
    return Checkout.files(project.resolve("host/target/dependency"), ".jar");
  }
}
