package com.acme.shop;

import static com.acme.shop.RunningShop.PATIENCE;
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
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged application in a process of its own. */
class ShopIT {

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
  private RunningShop shop;
  private String address;

  @BeforeEach
  void startShop() throws IOException {
    shop = new RunningShop(home, List.of());
    address = shop.awaitAddress();
  }

  @AfterEach
  void stopShop() throws InterruptedException {
    shop.stop();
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

    assertThat(shop.shutDown()).isTrue();
    assertThat(shop.log()).doesNotContain("WARNING:", "BeanPostProcessorChecker", "Exception in");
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
      throw new IOException(path + " answered " + response.statusCode() + "\n" + shop.log());
    }
    return response.body();
  }
}
