package dev.mortise.tests.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Does what a reader does, in an empty folder and with a Maven repository of its own. */
final class Reader implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  final Path folder;

  private final Path home;
  private @Nullable Process host;

  Reader(Path home) throws IOException {
    this.home = home;
    folder = Files.createDirectory(home.resolve("hello"));
    Path repository = home.resolve("repository");
    Path shared = Path.of(System.getProperty("maven.downloads"));
    link(shared, repository, Set.of("com", "dev"));
    link(shared.resolve("com"), repository.resolve("com"), Set.of("example"));
    link(Path.of("target/repository/dev").toAbsolutePath(), repository.resolve("dev"), Set.of());
    String local = " -Dmaven.repo.local='" + repository + "'";
    tool("mvn", "'" + System.getProperty("maven.home") + "/bin/mvn' -B" + local);
    tool(
        "gradle",
        "env PATH=\"${PATH#*:}\" gradle --offline --no-daemon -g '"
            + home.resolve("gradle")
            + "'"
            + local);
    tool(
        "java",
        "'"
            + System.getProperty("java.home")
            + "/bin/java' -XX:TieredStopAtLevel=1 -Djava.io.tmpdir='"
            + home
            + "'");
  }

  private static void link(Path from, Path to, Set<String> leftOut) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> children = Files.list(from)) {
      for (Path child :
          children.filter(each -> !leftOut.contains(each.getFileName().toString())).toList()) {
        Files.createSymbolicLink(to.resolve(child.getFileName()), child);
      }
    }
  }

  private void tool(String name, String command) throws IOException {
    Path script = Files.createDirectories(home.resolve("bin")).resolve(name);
    assertThat(
            Files.writeString(script, "#!/bin/sh\nexec " + command + " \"$@\"\n")
                .toFile()
                .setExecutable(true))
        .isTrue();
  }

  void save(Page page, Predicate<String> wanted) throws IOException {
    for (var file : page.files().entrySet()) {
      if (wanted.test(file.getKey())) {
        Files.createDirectories(folder.resolve(file.getKey()).getParent());
        Files.writeString(folder.resolve(file.getKey()), file.getValue());
      }
    }
  }

  Page save(String name) throws IOException {
    Page page = Page.of(name);
    save(page, file -> true);
    return page;
  }

  void edit(String file, String from, String to) throws IOException {
    String text = Files.readString(folder.resolve(file));
    assertThat(text).contains(from);
    Files.writeString(folder.resolve(file), text.replace(from, to));
  }

  private Process shell(String command, String log) throws IOException {
    ProcessBuilder shell = new ProcessBuilder("bash", "-ec", command);
    shell
        .environment()
        .put("PATH", home.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    shell.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    return shell
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(home.resolve(log).toFile())
        .start();
  }

  void run(String command) throws IOException {
    Process build = shell(command, "build.log");
    await().atMost(PATIENCE).until(() -> !build.isAlive());
    assertThat(build.exitValue())
        .as("%s\n%s", command, Files.readString(home.resolve("build.log")))
        .isZero();
  }

  /** Starts a host in place of the one that runs. */
  void start(String command, String greeting) throws IOException {
    stop();
    host = shell("exec " + command, "host.log");
    sees(greeting);
  }

  String screen() throws IOException {
    return Files.readString(home.resolve("host.log"));
  }

  void sees(String text) {
    await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> assertThat(screen()).contains(text));
  }

  /** Types a line until an answer comes that was not there before. */
  void types(String line, String answer) throws IOException {
    int before = screen().length();
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              type(line);
              assertThat(screen().substring(before)).contains(answer);
            });
  }

  void type(String line) throws IOException {
    Objects.requireNonNull(host)
        .getOutputStream()
        .write((line + "\n").getBytes(StandardCharsets.UTF_8));
    host.getOutputStream().flush();
  }

  private void stop() throws IOException {
    Process running = host;
    if (running != null) {
      running.getOutputStream().close();
      // A server does not end with its input.
      if (screen().contains("Tomcat")) {
        running.destroy();
      }
      await().atMost(PATIENCE).until(() -> !running.isAlive());
    }
  }

  /** Takes the links away, which JUnit would warn of one by one. */
  @Override
  public void close() throws IOException {
    if (host != null) {
      host.destroyForcibly();
    }
    try (Stream<Path> paths = Files.walk(home.resolve("repository"), 2)) {
      for (Path link : paths.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }
}
