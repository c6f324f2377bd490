package dev.mortise.sample.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.core.ThrowingRunnable;

/** The packaged sample, in a process of its own. */
final class Host implements AutoCloseable {
  /** What a run that has ended left behind. */
  record Exit(int code, String out, String err) {}

  static final Path BUILT = Path.of("../plugins/target").toAbsolutePath().normalize();
  private static final Path HOME = BUILT.getParent().getParent();
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Process process;
  private final Path out;
  private final Path err;

  private Host(Path scratch, String... args) throws IOException {
    out = Files.createTempFile(scratch, "out", ".txt");
    err = Files.createTempFile(scratch, "err", ".txt");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("-Dwiki.built=" + BUILT, "-Dwiki.work=" + scratch));
    command.addAll(List.of("-jar", HOME.resolve("host/target/wiki-host.jar").toString()));
    command.addAll(List.of(args));
    process =
        new ProcessBuilder(command)
            .directory(scratch.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  /** Serves on a free port, with its settings in the scratch folder. */
  static Host serving(Path scratch, Path plugins) throws IOException {
    Host host = new Host(scratch, "--port", "0", "--plugins", plugins.toString());
    try {
      eventually(() -> assertThat(host.output()).as(Files.readString(host.err)).contains("Ctrl-C"));
    } catch (RuntimeException e) {
      host.close();
      throw e;
    }
    return host;
  }

  static Exit run(Path scratch, String... args) throws Exception {
    try (Host host = new Host(scratch, args)) {
      assertThat(host.process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
      return new Exit(host.process.exitValue(), host.output(), Files.readString(host.err));
    }
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(40))
        .untilAsserted(assertion);
  }

  String output() throws IOException {
    return Files.readString(out);
  }

  HttpResponse<String> get(String path) throws Exception {
    return CLIENT.send(request(path).build(), HttpResponse.BodyHandlers.ofString());
  }

  HttpResponse<String> post(byte[] text) throws Exception {
    return CLIENT.send(
        request("preview").POST(HttpRequest.BodyPublishers.ofByteArray(text)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  String preview(String text) throws Exception {
    return post(text.getBytes(UTF_8)).body();
  }

  String page() throws Exception {
    return get("").body();
  }

  private HttpRequest.Builder request(String path) throws IOException {
    Matcher url = Pattern.compile("http://127\\.0\\.0\\.1:\\d+/").matcher(output());
    assertThat(url.find()).as("the host prints its URL").isTrue();
    return HttpRequest.newBuilder(URI.create(url.group() + path)).timeout(PATIENCE);
  }

  @Override
  public void close() {
    process.destroy();
    try {
      await().atMost(PATIENCE).pollDelay(Duration.ZERO).until(() -> !process.isAlive());
    } finally {
      process.destroyForcibly();
    }
  }
}
