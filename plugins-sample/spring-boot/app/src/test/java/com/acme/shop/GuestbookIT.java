package com.acme.shop;

import static com.acme.shop.RunningShop.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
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

  private static final String ENTRIES = "/guestbook/entries";

  private final HttpClient http =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final AtomicBoolean over = new AtomicBoolean();
  private final AtomicInteger signed = new AtomicInteger();
  @TempDir Path home;
  private RunningShop shop;
  private String address;

  @BeforeEach
  void startShop() throws IOException {
    Files.createDirectory(home.resolve("plugins"));
    install(0, false);
    shop =
        new RunningShop(
            home,
            List.of("-XX:+UseSerialGC"),
            "--mortise.plugins.watch=false",
            "--management.endpoint.mortise.access=unrestricted");
    address = shop.awaitAddress();
  }

  @AfterEach
  void stopShop() throws InterruptedException {
    over.set(true);
    shop.stop();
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
      assertThat(send("/actuator/mortise", "{}").contains("REFUSED")).as(shop.log()).isEqualTo(bad);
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
              new ProcessBuilder(RunningShop.jdkTool("jcmd"), "" + shop.pid(), "GC.run")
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
    assertThat(response.statusCode()).as(() -> path + "\n" + shop.log()).isEqualTo(200);
    return response.body();
  }
}
