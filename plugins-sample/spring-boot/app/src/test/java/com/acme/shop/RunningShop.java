package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The packaged shop, in a process of its own. */
final class RunningShop {
  static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Path log;
  private final Process process;

  /** Starts it on a free port, with a folder as its working and its temporary one. */
  RunningShop(Path home, List<String> flags, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(jdkTool("java"), "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + home));
    command.addAll(flags);
    command.addAll(
        List.of("-jar", Path.of("target/shop.jar").toAbsolutePath().toString(), "--server.port=0"));
    command.addAll(List.of(arguments));
    log = home.resolve("log");
    process =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  /** Waits until it serves, and returns where. */
  String awaitAddress() {
    await().atMost(PATIENCE).until(() -> !process.isAlive() || log().contains("Started Shop"));
    Matcher port = Pattern.compile("started on port (\\d+)").matcher(log());
    assertThat(port.find()).as(log()).isTrue();
    return "http://127.0.0.1:" + port.group(1);
  }

  String log() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  long pid() {
    return process.pid();
  }

  /** Asks it to shut down, and returns whether it did in time. */
  boolean shutDown() throws InterruptedException {
    process.destroy();
    return process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  void stop() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }
}
