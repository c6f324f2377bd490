package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Swaps the guestbook under load, in the packaged application. */
class GuestbookIT {
  private static final int SWAPS = 50;
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final String ENTRIES = "/guestbook/entries";

  private final HttpClient http =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final AtomicBoolean over = new AtomicBoolean();
  private final AtomicInteger signed = new AtomicInteger();
  @TempDir Path home;
  private Process shop;
  private String address;

  @BeforeEach
  void startShop() throws IOException {
    Files.createDirectory(home.resolve("plugins"));
    install(0, false);
    shop =
        new ProcessBuilder(
                java("java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + home,
                "-jar",
                Path.of("target/shop.jar").toAbsolutePath().toString(),
                "--server.port=0",
                "--mortise.plugins.watch=false",
                "--management.endpoint.mortise.access=unrestricted")
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("log").toFile())
            .start();
    await().atMost(PATIENCE).until(() -> !shop.isAlive() || log().contains("Started Shop"));
    Matcher port = Pattern.compile("started on port (\\d+)").matcher(log());
    assertThat(port.find()).as(log()).isTrue();
    address = "http://127.0.0.1:" + port.group(1);
  }

  @AfterEach
  void stopShop() throws InterruptedException {
    over.set(true);
    shop.destroyForcibly().waitFor();
  }

  @Test
  void noRequestFailsTheRowsStayAndTheOldLoadersGo() throws Exception {
    List<CompletableFuture<Void>> visitors =
        List.of(
            repeat(() -> assertThat(send("/guestbook/index.html", null)).contains("<form>")),
            repeat(
                () ->
                    assertThat(send(ENTRIES, "{\"words\":\"hello\"}"))
                        .contains("\"count\":" + signed.incrementAndGet() + ",")));

    int serving = 0;
    for (int version = 1; version <= SWAPS; version++) {
      boolean bad = version % 7 == 0;
      install(version, bad);
      assertThat(send("/actuator/mortise", "{}").contains("REFUSED")).as(log()).isEqualTo(bad);
      serving = bad ? serving : version;
      assertThat(send(ENTRIES, null)).contains("\"version\":\"1." + serving + "\"");
    }
    over.set(true);
    visitors.forEach(CompletableFuture::join);

    assertThat(signed).hasValueGreaterThan(SWAPS);
    assertThat(send(ENTRIES, null)).contains("\"count\":" + signed + ",");
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              new ProcessBuilder(java("jcmd"), "" + shop.pid(), "GC.run")
                  .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                  .start()
                  .waitFor();
              assertThat(send("/actuator/mortise", null)).contains("\"uncollectedLoaders\":0");
            });
  }

  private CompletableFuture<Void> repeat(Runnable request) {
    return CompletableFuture.runAsync(
        () -> {
          while (!over.get()) {
            request.run();
          }
        },
        task -> new Thread(task).start());
  }

  /**
   * Copies the built jar under another version. A bad one lacks the setting that its controller
   * needs.
   */
  private void install(int version, boolean bad) throws IOException {
    Path copy = home.resolve("next.jar");
    try (ZipFile built = new ZipFile("../guestbook/target/guestbook.jar");
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(copy))) {
      for (ZipEntry entry : Collections.list(built.entries())) {
        if (!(bad && entry.getName().equals("settings.properties"))) {
          out.putNextEntry(new ZipEntry(entry.getName()));
          built.getInputStream(entry).transferTo(out);
        }
      }
      out.putNextEntry(new ZipEntry("plugin.properties"));
      out.write(
          ("plugin.id=guestbook\nplugin.version=1." + version).getBytes(StandardCharsets.UTF_8));
    }
    Files.move(copy, home.resolve("plugins/guestbook.jar"), StandardCopyOption.ATOMIC_MOVE);
  }

  private String send(String path, @Nullable String json) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address + path)).timeout(PATIENCE);
    if (json != null) {
      request
          .header("Content-Type", "application/json")
          .POST(HttpRequest.BodyPublishers.ofString(json));
    }
    HttpResponse<String> response =
        http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    assertThat(response.statusCode()).as(() -> path + "\n" + log()).isEqualTo(200);
    return response.body();
  }

  private static String java(String tool) {
    return Path.of(System.getProperty("java.home"), "bin", tool).toString();
  }

  private String log() {
    try {
      return Files.readString(home.resolve("log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
