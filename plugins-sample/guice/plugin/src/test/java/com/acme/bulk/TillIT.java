package com.acme.bulk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the packaged till in a process of its own. */
class TillIT {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir Path home;
  private Process till;

  @AfterEach
  void stopTill() throws InterruptedException {
    till.destroyForcibly().waitFor();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void thePriceFollowsThePluginFolder(boolean librariesAreModules)
      throws IOException, InterruptedException {
    Path jar = Files.createDirectory(home.resolve("plugins")).resolve("bulk-discount.jar");
    Path app = Path.of("../app/target").toAbsolutePath();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (librariesAreModules) {
      command.addAll(List.of("-p", app.resolve("lib").toString(), "--add-modules=ALL-MODULE-PATH"));
    }
    command.addAll(List.of("-jar", app.resolve("till.jar").toString()));
    till =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectError(home.resolve("log").toFile())
            .start();
    BufferedReader output = till.inputReader(UTF_8);
    assertThat(output.readLine()).isEqualTo("Type a number of items.");
    assertThat(ask("20")).isEqualTo("5000 cents");
    assertThat(ask("many")).startsWith("That is not a number");

    Files.copy(Path.of("target/bulk-discount.jar"), jar);
    await().atMost(PATIENCE).until(() -> ask("20").equals("4500 cents"));

    Files.delete(jar);
    await().atMost(PATIENCE).until(() -> ask("20").equals("5000 cents"));

    till.outputWriter(UTF_8).close();
    assertThat(till.waitFor()).isZero();
  }

  private String ask(String line) throws IOException {
    Writer input = till.outputWriter(UTF_8);
    input.write(line + "\n");
    input.flush();
    return till.inputReader(UTF_8).readLine();
  }
}
