package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged application in a process of its own. */
class ShopIT {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final String NOBODY = "Nobody is here.";
  private static final String SECOND_VERSION =
      """
      package com.acme.welcome;
      import com.acme.shop.api.*;
      import dev.mortise.*;
      @Export(Greeter.class)
      public class Welcome implements Greeter {
        @Import Shop shop;
        public String greet(String visitor) { return shop.name() + " missed you, " + visitor + "!"; }
      }
      """;

  private final HttpClient http =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  @TempDir Path home;
  private Process shop;
  private String address;

  @BeforeEach
  void startShop() throws IOException {
    shop =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + home,
                "-jar",
                Path.of("target/shop.jar").toAbsolutePath().toString(),
                "--server.port=0")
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
    shop.destroyForcibly().waitFor();
  }

  @Test
  void theAnswerChangesAsAJarIsDroppedReplacedAndDeleted() throws Exception {
    Path jar = Files.createDirectories(home.resolve("plugins")).resolve("welcome.jar");
    assertThat(get("/greeting")).isEqualTo(NOBODY);

    Files.copy(Path.of("../plugin/target/welcome.jar"), jar);
    awaitGreeting("Welcome to Acme, Ada.");
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(get("/actuator/health")).contains("(welcome.jar): ACTIVE"));

    PluginJar.ofSource(SECOND_VERSION).id("sample-spring-boot-plugin", "0.2.0").writeTo(jar);
    awaitGreeting("Acme missed you, Ada!");

    Files.delete(jar);
    awaitGreeting(NOBODY);

    Files.writeString(jar, "no zip");
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(get("/actuator/health")).contains("DEGRADED"));

    shop.destroy();
    assertThat(shop.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(log()).doesNotContain("WARNING:", "BeanPostProcessorChecker", "Exception in");
  }

  private void awaitGreeting(String expected) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(get("/greeting?visitor=Ada")).isEqualTo(expected));
  }

  private String get(String path) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(address + path)).timeout(PATIENCE).build();
    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() != 200) {
      throw new IOException(path + " answered " + response.statusCode() + "\n" + log());
    }
    return response.body();
  }

  private String log() throws IOException {
    return Files.readString(home.resolve("log"));
  }
}
