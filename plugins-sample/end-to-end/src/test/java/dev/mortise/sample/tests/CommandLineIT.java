package dev.mortise.sample.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.strike.StrikeMacro;
import com.example.strike.StrikeRenderer;
import dev.mortise.testkit.PluginJar;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineIT {
  @TempDir Path scratch;

  @Test
  void renderPrintsAFileWithAllPlugIns() throws Exception {
    Files.writeString(scratch.resolve("a.wiki"), ": [Café] {{x}}\n{markdown}\n# b\n");
    assertThat(Host.run(scratch, "render", "a.wiki"))
        .isEqualTo(
            new Host.Exit(
                0,
                """
        <blockquote><a href="/café">Café</a> <abbr title="Not in the glossary">x</abbr></blockquote>
        <div><h1>b</h1></div>
        """,
                ""));
  }

  @Test
  void renderUsesOnlyTheGivenFolderAndNamesADamagedJar() throws Exception {
    Files.writeString(scratch.resolve("a.wiki"), "*a* [B]");
    Files.writeString(Files.createDirectory(scratch.resolve("mine")).resolve("torn.jar"), "PK");
    Host.Exit exit = Host.run(scratch, "--plugins", "mine", "render", "a.wiki");
    assertThat(exit.out()).isEqualTo("<strong>a</strong> [B]\n");
    assertThat(exit.err()).contains("torn.jar");
  }

  @Test
  void aProjectRunsFromItsCompilersOutput() throws Exception {
    Files.writeString(scratch.resolve("a.wiki"), "~~old~~");
    for (var entry :
        PluginJar.ofClasses(StrikeMacro.class, StrikeRenderer.class).entries().entrySet()) {
      Path file = scratch.resolve("strike/target/classes").resolve(entry.getKey());
      Files.createDirectories(file.getParent());
      Files.write(file, entry.getValue());
    }
    assertThat(Host.run(scratch, "--project", "strike", "render", "a.wiki"))
        .isEqualTo(new Host.Exit(0, "<del>old</del>\n", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      render absent.wiki            | There is no file absent.wiki.
      render big.wiki               | big.wiki is over the limit of 1 MiB.
      render latin.wiki             | latin.wiki is not UTF-8 in line 2; save it as UTF-8.
      render big.wiki --plugins no  | There is no folder no.
      --port 65536                  | The port must be a number from 0 to 65535
      render                        | "render" needs a value after it.
      --plugin x                    | Unknown argument "--plugin".
      """)
  void aMistakeGetsOneLine(String args, String message) throws Exception {
    Files.writeString(scratch.resolve("big.wiki"), "a".repeat((1 << 20) + 1));
    Files.write(scratch.resolve("latin.wiki"), new byte[] {'a', '\n', (byte) 0xE9, '\n'});
    assertFailsWith(message, args.split(" ", -1));
  }

  @Test
  void brokenSettingsAreNamedWithoutAStackTrace() throws Exception {
    Files.writeString(scratch.resolve("wiki.xml"), "<mortise");
    Host.Exit exit = Host.run(scratch, "--port", "0");
    assertThat(exit.err()).contains("wiki.xml, line 1").doesNotContain("\tat ");
    assertThat(exit.code()).isEqualTo(1);
  }

  @Test
  void aTakenPortGetsOneLine() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = Integer.toString(taken.getLocalPort());
      assertFailsWith("Cannot use port " + port, "--port", port);
    }
  }

  private void assertFailsWith(String message, String... args) throws Exception {
    Host.Exit exit = Host.run(scratch, args);
    assertThat(exit.err()).startsWith(message).hasLineCount(1);
    assertThat(exit.out()).isEmpty();
    assertThat(exit.code()).isEqualTo(1);
  }
}
