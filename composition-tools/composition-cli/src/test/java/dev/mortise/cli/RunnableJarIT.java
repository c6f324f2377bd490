package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunnableJarIT {
  @TempDir Path temp;
  private Shop shop;

  @BeforeEach
  void writeTheShop() {
    shop = Shop.in(temp);
  }

  @Test
  void theJarRunsAloneExitsWithTheCommandsCodeAndLeavesNothingBehind() throws Exception {
    Path scratch = Files.createDirectory(temp.resolve("scratch"));
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + scratch,
                "-jar",
                Path.of("target/mortise.jar").toAbsolutePath().toString(),
                "check",
                "plugins",
                "--host",
                "app.jar",
                "--json")
            .directory(temp.toFile())
            .redirectOutput(temp.resolve("out").toFile())
            .redirectError(temp.resolve("err").toFile())
            .start();
    try {
      assertThat(java.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      java.destroyForcibly();
    }
    Run run =
        new Run(
            java.waitFor(),
            Files.readString(temp.resolve("out")),
            Files.readString(temp.resolve("err")));
    run.exiting(1);
    assertThat(run.err()).isEmpty();
    assertThat(run.json("problems")).isEqualTo(shop.run("check", "--json").json("problems"));
    assertThat(scratch).isEmptyDirectory();
  }
}
