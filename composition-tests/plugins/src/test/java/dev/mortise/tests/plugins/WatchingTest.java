package dev.mortise.tests.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What the watcher makes of the ways in which files arrive, change and go. */
class WatchingTest extends HostFixture {
  private static byte[] firstHalf(byte[] bytes) {
    return Arrays.copyOf(bytes, bytes.length / 2);
  }

  /** Returns when the watcher has looked at everything that was done before. */
  private void awaitLook() throws IOException {
    put("marker.jar", new byte[0]);
    eventually(() -> assertThat(events).contains("HELD_BACK marker"));
    events.remove("HELD_BACK marker");
    remove("marker.jar");
  }

  @Test
  void theOldVersionServesUntilTheNewOneIsWhole() throws IOException {
    put("p.jar", Jars.greeter("p", "1"));
    watch();
    byte[] next = Jars.greeter("p", "2").toBytes();
    try (OutputStream out = Files.newOutputStream(folder.resolve("p.jar"))) {
      out.write(firstHalf(next));
      eventually(() -> assertThat(problems()).contains("not a whole jar"));
      assertThat(greetings()).containsExactly("p 1");
      out.write(next, next.length / 2, next.length - next.length / 2);
    }
    awaitGreetings("p 2");
    eventually(() -> assertThat(problems()).isEmpty());
  }

  @Test
  void halfAJarThatEndsWithANestedOneIsNotTakenForThatOne() throws IOException {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    byte[] nested = Jars.greeter("p", "nested").toBytes();
    put(
        "p.jar",
        Arrays.copyOf(
            Jars.stored(Map.of("lib/n.jar", nested)), 30 + "lib/n.jar".length() + nested.length));
    catalog.refresh();
    assertThat(greetings()).containsExactly("p 1");
  }

  @Test
  void deletingTheOldFileBeforeTheNewOneIsWholeLeavesNoGap() throws IOException {
    put("shop-plugin-1.jar", Jars.greeter("shop", "1"));
    start();
    put("shop-plugin-2.jar", firstHalf(Jars.greeter("shop", "2").toBytes()));
    remove("shop-plugin-1.jar");
    assertThat(greetings()).containsExactly("shop 1");
    deploy("shop-plugin-2.jar", Jars.greeter("shop", "2"));
    assertThat(greetings()).containsExactly("shop 2");
  }

  @Test
  void halfAClassFileInAFolderDoesNotReplaceAWorkingVersion() throws IOException {
    Jars.unpack(Jars.greeter("p", "1").entries(), folder.resolve("p"));
    start();
    Map<String, byte[]> next = Jars.greeter("p", "2").entries();
    Jars.unpack(next, folder.resolve("p"));
    put("p/plug/Hello.class", firstHalf(next.get("plug/Hello.class")));
    catalog.refresh();
    assertThat(greetings()).containsExactly("p 1");
    Jars.unpack(next, folder.resolve("p"));
    catalog.refresh();
    assertThat(greetings()).containsExactly("p 2");
  }

  @Test
  void truncatedEmptyAndOtherFilesAreReportedByNameAndTheOthersLoad() throws IOException {
    put("cut.jar", firstHalf(Jars.saying("cut").toBytes()));
    put("empty.jar", new byte[0]);
    put("page.jar", "<html>404</html>".getBytes(UTF_8));
    put("notes.txt", new byte[1]);
    put("p.jar", Jars.greeter("p", "1"));
    watch();
    assertThat(greetings()).containsExactly("p 1");
    assertThat(states())
        .containsExactly(
            "cut (cut.jar): FAILED",
            "empty (empty.jar): FAILED",
            "p 1 (p.jar): ACTIVE",
            "page (page.jar): FAILED");
  }

  @Test
  void aJarOverwrittenInPlaceWithTheSameSizeAndTimeIsReplaced() throws IOException {
    Path file = put("p.jar", Jars.stored(Jars.saying("0").entries()));
    FileTime time = Files.getLastModifiedTime(file);
    watch();
    for (int round = 1; round < 6; round++) {
      try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
        byte[] next = Jars.stored(Jars.saying("" + round).entries());
        assertThat(out.length()).isEqualTo(next.length);
        out.write(next);
      }
      Files.setLastModifiedTime(file, time);
      awaitGreetings("" + round);
    }
  }

  @Test
  void aRunningVersionLoadsItsClassesThoughItsFileIsOverwritten() throws IOException {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    put("p.jar", new byte[100]);
    assertThat(greetings()).containsExactly("p 1");
  }

  @Test
  void theSameContentTouchedOrCopiedAgainRestartsNothing() throws IOException {
    PluginJar jar = Jars.greeter("p", "1");
    Path file = put("p.jar", jar);
    watch();
    Greeter before = container.get(Greeter.class);
    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    awaitLook();
    put("p.jar", jar);
    awaitLook();
    put("p.jar", jar.toBytes());
    awaitLook();
    put("p_copy.jar", jar);
    awaitLook();
    assertThat(container.get(Greeter.class)).isSameAs(before);
    assertThat(events).doesNotContain("REPLACED p", "STOPPED p");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aKubernetesVolumeUpdateIsOneChange() throws Exception {
    for (String version : List.of("1", "2")) {
      put("..v" + version + "/a.jar", Jars.greeter("a", version));
      put("..v" + version + "/b.jar", Jars.greeter("b", version));
    }
    Files.createSymbolicLink(folder.resolve("..data"), Path.of("..v1"));
    Files.createSymbolicLink(folder.resolve("a.jar"), Path.of("..data/a.jar"));
    Files.createSymbolicLink(folder.resolve("b.jar"), Path.of("..data/b.jar"));
    watch();
    List<List<String>> seen = new CopyOnWriteArrayList<>();
    container.live(Greeter.class).onChange(() -> seen.add(greetings()));

    Files.createSymbolicLink(folder.resolve("..data_tmp"), Path.of("..v2"));
    Files.move(
        folder.resolve("..data_tmp"), folder.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
    deleteTree(folder.resolve("..v1"));

    awaitGreetings("a 2", "b 2");
    awaitLook();
    assertThat(seen).containsExactly(List.of("a 2", "b 2"));
  }

  @Test
  void hiddenTemporaryAndBackupFilesAreIgnored() {
    for (String name :
        List.of(
            ".p.jar",
            "p.jar.tmp",
            "p.jar.part",
            "p.jar~",
            "~p.jar",
            ".git/p.jar",
            "new.tmp/p.jar",
            "lost+found/p.jar")) {
      put(name, Jars.saying(name));
    }
    start();
    assertThat(states()).isEmpty();
  }

  @Test
  void aFolderThatIsMissingOrMadeAgainIsWatchedAllTheSame() throws IOException {
    Files.delete(folder);
    watch();
    assertThat(folder).doesNotExist();
    put("p.jar", Jars.greeter("p", "1"));
    awaitGreetings("p 1");
    deleteTree(folder);
    eventually(() -> assertThat(codes()).contains(ProblemCode.FOLDER_UNREADABLE));
    put("p.jar", Jars.greeter("p", "2"));
    awaitGreetings("p 2");
    Files.delete(folder.resolve("p.jar"));
    awaitGreetings();
  }

  @Test
  void aFailedListingIsNotTheRemovalOfAll() throws IOException {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    Files.move(folder, temp.resolve("away"));
    catalog.refresh();
    assertThat(greetings()).containsExactly("p 1");
    Files.move(temp.resolve("away"), folder);
    catalog.refresh();
    assertThat(problems()).isEmpty();
    assertThat(events).isEmpty();
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void pollingFindsAChangeThatSendsNoEvent() throws IOException {
    Path elsewhere = Jars.greeter("p", "1").writeTo(temp.resolve("mount/p.jar"));
    Files.createSymbolicLink(folder.resolve("p.jar"), elsewhere);
    watch();
    awaitLook();
    Jars.greeter("p", "2").writeTo(elsewhere);
    awaitGreetings("p 2");
  }

  @Test
  void eventsAloneFindAJarAndAFolder() throws IOException {
    start(builder().watch(Duration.ofDays(1)));
    put("a.jar", Jars.greeter("a", "1"));
    awaitGreetings("a 1");
    Jars.unpack(Jars.greeter("b", "1").entries(), folder.resolve("b"));
    awaitGreetings("a 1", "b 1");
  }

  @Test
  void theHigherVersionRunsAndDeletingItFallsBack() throws IOException {
    put("p-1.9.jar", Jars.saying("1.9"));
    put("p-1.10.jar", Jars.saying("1.10"));
    watch();
    assertThat(states())
        .containsExactly("p 1.10 (p-1.10.jar): ACTIVE", "p 1.9 (p-1.9.jar): SHADOWED");
    assertThat(greetings()).containsExactly("1.10");
    Files.delete(folder.resolve("p-1.10.jar"));
    awaitGreetings("1.9");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void copiesHavePlainNamesInAnOwnerOnlyFolderAndThePluginFolderIsNotWrittenTo()
      throws IOException {
    put("odd name!.jar", Jars.saying("hi"));
    Files.setLastModifiedTime(folder, FileTime.fromMillis(0));
    watch();
    Path copy = copiesIn(work).get(0);
    assertThat(work.relativize(copy).toString()).matches("[a-z0-9/.-]+");
    assertThat(Files.getPosixFilePermissions(copy.getParent()))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    stop();
    assertThat(work).isEmptyDirectory();
    assertThat(Files.getLastModifiedTime(folder).toMillis()).isZero();
  }

  @Test
  void pluginsOutliveACleanerOfTemporaryFiles() throws IOException {
    put("app.jar", Jars.dependent("app", "1", "base"));
    put("base.jar", Jars.greeter("base", "1"));
    start();
    deleteTree(work);
    deploy("base.jar", Jars.greeter("base", "2"));
    assertThat(greetings()).containsExactly("app 1", "base 2");
  }

  @Test
  void aFaultOfTheHostsDiskIsToldOnceAndPasses() throws IOException {
    Files.delete(work);
    Files.createFile(work);
    start();
    deploy("p.jar", Jars.greeter("p", "1"));
    catalog.refresh();
    Files.delete(work);
    catalog.refresh();
    assertThat(events).containsExactly("HELD_BACK p", "STARTED p");
  }

  @Test
  void anInterruptedThreadLoadsPluginsAndStaysInterrupted() {
    put("p.jar", Jars.greeter("p", "1"));
    Thread.currentThread().interrupt();
    try {
      start();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(greetings()).containsExactly("p 1");
  }
}
