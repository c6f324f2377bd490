package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Journal;
import dev.mortise.container.CompositionContainer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a host remembers from one run to the next. */
class StateFolderTest extends HostFixture {
  private Path state;

  @BeforeEach
  void serveTheFirstVersion() {
    state = temp.resolve("state");
    put("p.jar", Jars.greeter("p", "1"));
    restart();
    greeting();
  }

  private void restart() {
    stop();
    start(builder().stateFolder(state));
  }

  private List<Path> copies() {
    return copiesIn(state);
  }

  @Test
  void aRefusedFileThatOverwroteTheGoodOneDoesNotTakeOver() {
    deploy("p.jar", Jars.greeter("p", "2-broken"));
    for (int run = 0; run < 2; run++) {
      restart();

      assertThat(greeting()).isEqualTo("p 1");
      assertThat(states()).containsExactly("p 1 (p.jar): ACTIVE", "p 2-broken (p.jar): REFUSED");
      assertThat(problems()).containsOnlyOnce("In an earlier run").contains("no licence");
    }
  }

  @Test
  void aStrictHostStartsWithTheVersionBeforeARefusedOne() {
    deploy("p.jar", Jars.greeter("p", "2-broken"));
    stop();
    catalog = builder().stateFolder(state).build();
    container = CompositionContainer.builder().catalog(catalog).strict().build();

    assertThat(greeting()).isEqualTo("p 1");
  }

  @ParameterizedTest
  @CsvSource({"2, p 2", "2-broken, p 1"})
  void aVersionThatCameWhileTheHostWasDownIsAnUpdateToo(String version, String serving) {
    stop();
    put("p.jar", Jars.greeter("p", version));
    restart();

    assertThat(greeting()).isEqualTo(serving);
    assertThat(copies()).hasSize(1);
  }

  @Test
  void aHalfWrittenFileLeavesTheLastVersionServing() throws Exception {
    stop();
    put("p.jar", Arrays.copyOf(Jars.greeter("p", "2").toBytes(), 300));
    restart();

    assertThat(greeting()).isEqualTo("p 1");
  }

  @Test
  void aChangedFileIsTriedAnewAndDeletingItRemovesThePlugIn() throws Exception {
    deploy("p.jar", Jars.greeter("p", "2-broken"));
    stop();
    put("p.jar", Jars.greeter("p", "3"));
    restart();
    assertThat(greeting()).isEqualTo("p 3");

    stop();
    Files.delete(folder.resolve("p.jar"));
    restart();
    assertThat(states()).isEmpty();
    assertThat(copies()).isEmpty();
  }

  @Test
  void aDisabledIdStaysSoUntilItIsEnabled() {
    catalog.disable("p");
    restart();
    assertThat(states()).containsExactly("p 1 (p.jar): DISABLED");

    catalog.enable("p");
    restart();
    assertThat(greeting()).isEqualTo("p 1");
  }

  @Test
  void aCopyMustBeTrustedLikeAnyFile() {
    deploy("p.jar", Jars.greeter("p", "2-broken"));
    stop();
    start(builder().stateFolder(state).trustChecksums("0".repeat(64)));

    assertThat(greetings()).isEmpty();
    assertThat(problems()).contains("This copy of p.jar cannot be used", "not on the host's list");
  }

  @Test
  void anAlteredCopyIsNotRun() throws Exception {
    deploy("p.jar", Jars.greeter("p", "2-broken"));
    stop();
    Files.write(copies().get(0), Jars.greeter("p", "666").toBytes());
    restart();

    assertThat(greetings()).isEmpty();
    assertThat(problems()).contains("storage-failed", "not what was stored");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "rubbish",
        "mortise-state 1\nserved p 12",
        "mortise-state 1\ndisabled %zz\nend\n"
      })
  void aDamagedStateIsReportedAndKept(String text) throws Exception {
    stop();
    Files.writeString(state.resolve("state"), text);
    restart();

    assertThat(greeting()).isEqualTo("p 1");
    assertThat(problems()).contains(state.resolve("state").toString(), "It is damaged");
    try (Stream<Path> files = Files.list(state)) {
      assertThat(files.filter(file -> file.toString().contains("damaged")))
          .singleElement()
          .satisfies(file -> assertThat(file).hasContent(text));
    }
  }

  @Test
  void aLaterFormatIsLeftAsItIs() throws Exception {
    stop();
    Files.writeString(state.resolve("state"), "mortise-state 2\nnew things");
    restart();
    deploy("p.jar", Jars.greeter("p", "2"));

    assertThat(greeting()).isEqualTo("p 2");
    assertThat(problems()).contains("format 2");
    assertThat(state.resolve("state")).hasContent("mortise-state 2\nnew things");
  }

  @Test
  void aStateThatCannotBeWrittenIsReportedAndStoredLater() throws Exception {
    String before = Files.readString(state.resolve("state"));
    Path obstacle = Files.createDirectories(state.resolve("state.partial/in-the-way"));
    deploy("p.jar", Jars.greeter("p", "2"));
    assertThat(greeting()).isEqualTo("p 2");
    assertThat(problems()).contains("storage-failed", state.toString());
    assertThat(state.resolve("state")).hasContent(before);

    deleteTree(obstacle.getParent());
    catalog.refresh();
    assertThat(codes()).isEmpty();
    assertThat(Files.readString(state.resolve("state"))).isNotEqualTo(before);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskLosesNothing() throws Exception {
    String before = Files.readString(state.resolve("state"));
    Files.createSymbolicLink(state.resolve("state.partial"), Path.of("/dev/full"));
    catalog.disable("p");

    assertThat(problems()).contains("storage-failed", "No space left");
    assertThat(state.resolve("state")).hasContent(before);
    assertThat(copies()).hasSize(1);
  }

  /** This text is format 1. Every release must go on reading it. */
  @Test
  void formatOneKeepsItsMeaning() throws Exception {
    stop();
    byte[] good = Jars.greeter("a b", "1").toBytes();
    byte[] bad = Jars.greeter("a b", "2").toBytes();
    put("a b.jar", bad);
    Files.write(state.resolve("copies/" + sha256(good) + ".jar"), good);
    Files.writeString(
        state.resolve("state"),
        """
        mortise-state 1
        disabled p
        served a+b %s a+b.jar
        refused %s It+threw%%21
        end
        """
            .formatted(sha256(good), sha256(bad)));
    restart();

    assertThat(states())
        .containsExactly(
            "a b 1 (a b.jar): ACTIVE", "a b 2 (a b.jar): REFUSED", "p 1 (p.jar): DISABLED");
    assertThat(problems()).contains("It threw!");
  }

  private static String sha256(byte[] bytes) throws Exception {
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }

  @Test
  void aVersionThatFailedToStartDoesNotTakeThePlaceOfTheCopy() throws Exception {
    int port = Servers.freePort();
    deploy("server.jar", Servers.listening("@Eager", port, "1"));
    catalog.disable("server");
    deploy("server.jar", Servers.listening("@Eager", port, "2-broken"));
    catalog.enable("server");
    restart();

    assertThat(greetings()).containsExactly("p 1", "1");
  }

  @Test
  void anEditOfItsSettingsDoesNotMakeAFailedPlugInCountAsServed() throws Exception {
    deploy(
        "q.jar",
        Jars.of(
            """
        @Eager class Fails { Fails() { throw new IllegalStateException("no licence"); } }
        @Export(Runnable.class) class Reads implements Runnable {
          record Size(Optional<String> size) {}
          Reads(PluginContext plugin) { Journal.LINES.add("size " + plugin.settings(Size.class).size().orElse("none")); }
          public void run() {}
        }
        """));
    container.live(Runnable.class).proxy().run();
    Files.writeString(
        Files.createDirectories(temp.resolve("plugins-data")).resolve("q.properties"), "size=2");
    catalog.refresh();
    deploy("r.jar", Jars.greeter("p", "0"));

    assertThat(Journal.LINES).contains("size 2");
    assertThat(copies()).hasSize(1);
  }
}
