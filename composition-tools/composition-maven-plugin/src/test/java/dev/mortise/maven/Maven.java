package dev.mortise.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the real Maven, offline, with a local repository of its own that has this build in it. */
final class Maven {
  static final String VERSION = System.getProperty("mortise.version");

  private static final Path CHECKOUT = Path.of("../..");

  private final Path repository;

  Maven(Path repository) throws IOException {
    this.repository = repository;
    Path shared = Path.of(System.getProperty("maven.repository"));
    linkAllBut("dev", shared, repository);
    linkAllBut("mortise", shared.resolve("dev"), repository.resolve("dev"));
    install("mortise-parent", CHECKOUT);
    install("composition-api", CHECKOUT.resolve("composition-api"));
    install("composition-runtime", CHECKOUT.resolve("composition-runtime"));
    install("composition-maven-plugin", Path.of("."));
  }

  private static void linkAllBut(String name, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> children = Files.isDirectory(from) ? Files.list(from) : Stream.empty()) {
      for (Path child : children.filter(path -> !path.endsWith(name)).toList()) {
        Files.createSymbolicLink(to.resolve(child.getFileName()), child);
      }
    }
  }

  private void install(String artifact, Path module) throws IOException {
    Path folder =
        Files.createDirectories(repository.resolve("dev/mortise/" + artifact + "/" + VERSION));
    String name = artifact + "-" + VERSION;
    Files.copy(module.resolve("pom.xml"), folder.resolve(name + ".pom"));
    if (!module.equals(CHECKOUT)) {
      Files.copy(module.resolve("target/" + name + ".jar"), folder.resolve(name + ".jar"));
    }
  }

  /** Takes the links away, which JUnit would warn of one by one. */
  void unlink() throws IOException {
    try (Stream<Path> paths = Files.walk(repository, 2)) {
      for (Path link : paths.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  /** Returns the log. */
  String run(Path project, String timeZone, String... arguments)
      throws IOException, InterruptedException {
    String launcher = File.separatorChar == '/' ? "mvn" : "mvn.cmd";
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("maven.home"), "bin", launcher).toString());
    command.addAll(List.of("-B", "-o", "-Dmaven.repo.local=" + repository));
    if (Files.exists(Path.of(System.getProperty("maven.settings")))) {
      command.addAll(List.of("-s", System.getProperty("maven.settings")));
    }
    command.addAll(List.of(arguments));
    Path log = project.resolve("build.log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(project.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Duser.timezone=" + timeZone);
    Process maven = builder.start();
    try {
      assertThat(maven.waitFor(10, TimeUnit.MINUTES)).as("Maven ended").isTrue();
    } finally {
      maven.destroyForcibly();
    }
    return Files.readString(log);
  }
}
