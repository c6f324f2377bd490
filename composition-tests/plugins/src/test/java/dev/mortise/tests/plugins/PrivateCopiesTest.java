package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.api.Greeter;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import com.google.common.jimfs.WatchServiceConfiguration;
import dev.mortise.internal.archive.OwnerAcl;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The work folder may be cleaned or unusable, and the plug-in folder on any file system. */
class PrivateCopiesTest extends HostFixture {
  private static String readAnew(URL url) throws IOException {
    java.net.URLConnection connection = URI.create(url.toString()).toURL().openConnection();
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static PluginJar withLibrary() {
    return Jars.saying("hi")
        .resource("classes/nested.txt", "nested")
        .resource("lib/a.jar", PluginJar.ofSource().resource("library.txt", "library").toBytes());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void cleanedCopiesAreBackAfterARefreshAndNothingRestarts(boolean withFolder) throws Exception {
    put("p.jar", withLibrary());
    start();
    Greeter before = container.get(Greeter.class);
    List<URL> urls =
        Stream.of("greeting.txt", "nested.txt", "library.txt")
            .map(before.getClass().getClassLoader()::getResource)
            .toList();
    if (withFolder) {
      deleteTree(work);
    } else {
      copiesIn(work).forEach(copy -> assertThat(copy.toFile().delete()).isTrue());
    }

    deploy("p.jar", withLibrary());

    assertThat(urls).map(url -> readAnew(url)).containsExactly("hi", "nested", "library");
    assertThat(container.get(Greeter.class)).isSameAs(before);
    stop();
    assertThat(work).isEmptyDirectory();
  }

  @Test
  void aCleanedCopyIsBackWhenAResourceIsAskedFor() throws Exception {
    put("p.jar", withLibrary());
    start();
    deleteTree(work);

    assertThat(readAnew(catalog.resource("p", "library.txt").orElseThrow())).isEqualTo("library");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void whatHasTakenTheFoldersPlaceIsNeitherUsedNorEmptied() throws Exception {
    put("p.jar", Jars.saying("one"));
    start();
    Path own = copiesIn(work).get(0).getParent();
    Path foreign = Files.createDirectory(temp.resolve("foreign"));
    Files.createFile(foreign.resolve("lock"));
    deleteTree(own);
    Files.createSymbolicLink(own, foreign);

    deploy("p.jar", Jars.saying("two"));

    assertThat(greeting()).isEqualTo("two");
    stop();
    assertThat(foreign.toFile().list()).containsExactly("lock");
  }

  @Test
  void anUnusableWorkFolderIsNamedAndThePluginStartsOnceItIsMended() throws Exception {
    Path blocked = Files.createFile(temp.resolve("blocked"));
    put("p.jar", Jars.saying("hi"));
    start(builder().workFolder(blocked.resolve("work")));
    assertThat(codes()).containsExactly(ProblemCode.WORK_FOLDER_UNUSABLE);
    assertThat(problems()).contains(blocked.toString(), "workFolder(...)");

    Files.delete(blocked);
    catalog.refresh();

    assertThat(greeting()).isEqualTo("hi");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsNotBlamedOnThePlugin() throws Exception {
    put("a.jar", Jars.saying("a"));
    start();
    Path own = copiesIn(work).get(0).getParent();
    // The next files: the copy of the jar, and then its library.
    Files.createSymbolicLink(own.resolve("plugin-4.jar"), Path.of("/dev/full"));

    deploy("b.jar", withLibrary());

    assertThat(problems()).contains("[work-folder-unusable]", "No space left");
    catalog.refresh();
    assertThat(greetings()).containsExactly("a", "hi");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theCopyOfAReadOnlyJarIsNotReadOnly() throws Exception {
    Files.setPosixFilePermissions(
        put("p.jar", Jars.saying("hi")), PosixFilePermissions.fromString("r--r--r--"));
    start();

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(copiesIn(work).get(0))))
        .startsWith("rw");
  }

  private static FileSystem windows() {
    return Jimfs.newFileSystem(
        Configuration.windows().toBuilder()
            .setAttributeViews("basic", "owner", "dos", "acl")
            .setWatchServiceConfiguration(WatchServiceConfiguration.polling(1, TimeUnit.HOURS))
            .build());
  }

  @Test
  void withoutPosixPermissionsTheFolderGetsAnAclForItsOwnerAlone() throws Exception {
    try (FileSystem windows = windows()) {
      Path created = Files.createDirectory(windows.getPath("copies"));

      OwnerAcl.restrict(created);

      List<AclEntry> acl = Files.getFileAttributeView(created, AclFileAttributeView.class).getAcl();
      assertThat(acl).map(AclEntry::principal).containsExactly(Files.getOwner(created));
      assertThat(acl.get(0).flags()).contains(AclEntryFlag.FILE_INHERIT);
    }
  }

  @Test
  void pollingSeesAnOverwriteOfTheSameSizeAndTimeWithoutAUnixView() throws Exception {
    try (FileSystem windows = windows()) {
      Path file = Files.createDirectory(windows.getPath("plugins")).resolve("p.jar");
      FileTime released = FileTime.fromMillis(1_600_000_000_000L);
      Files.setLastModifiedTime(
          Files.write(file, Jars.stored(Jars.saying("one").entries())), released);
      start(
          DirectoryCatalog.builder(file.getParent())
              .workFolder(work)
              .watch(Duration.ofMillis(500)));
      assertThat(greeting()).isEqualTo("one");

      Files.setLastModifiedTime(
          Files.write(file, Jars.stored(Jars.saying("two").entries())), released);

      awaitGreetings("two");
      stop();
    }
  }

  @Test
  void aWorkOrCacheFolderOnAnotherFileSystemIsRefusedByName() throws Exception {
    try (FileSystem windows = windows()) {
      Path other = windows.getPath("other");

      assertThatThrownBy(() -> builder().workFolder(other))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("workFolder");
      assertThatThrownBy(() -> builder().cacheFolder(other))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("cacheFolder");
    }
  }
}
