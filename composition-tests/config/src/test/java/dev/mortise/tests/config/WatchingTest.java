package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Live;
import dev.mortise.config.ConfigCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class WatchingTest extends ConfigTestBase {
  private ConfigCatalog catalog;
  private Live<String> title;

  private static String titled(String title) {
    return xml("<value name='title'>" + title + "</value>");
  }

  private void watch(Path file, Duration pollInterval) {
    catalog = closing(ConfigCatalog.builder(file).watch(pollInterval).build());
    title = container(catalog).live(String.class, "title");
  }

  /** Polls so seldom that only events can bring an edit. */
  private void watchEvents(Path file) {
    watch(file, Duration.ofHours(1));
  }

  private void awaitTitle(String expected) {
    soon().until(() -> title.all().equals(List.of(expected)) && catalog.problems().isEmpty());
  }

  private void awaitProblem(String expected) {
    soon().until(() -> catalog.problems().toString().contains(expected));
  }

  @Test
  void editsInPlaceAreFollowedThoughSizeAndTimeStay() throws IOException {
    watchEvents(writeWhole(titled("0")));
    var time = Files.getLastModifiedTime(file());
    for (String next : List.of("1", "2", "3")) {
      Files.setLastModifiedTime(writeWhole(titled(next)), time);
      awaitTitle(next);
    }
  }

  @Test
  void anEditorsRenameAndReplaceIsFollowed() throws IOException {
    watchEvents(writeWhole(titled("0")));
    for (String next : List.of("1", "2")) {
      Path saved = Files.writeString(folder.resolve(".mortise.xml.swp"), titled(next));
      Files.move(file(), folder.resolve("mortise.xml~"), StandardCopyOption.REPLACE_EXISTING);
      Files.move(saved, file());
      awaitTitle(next);
    }
  }

  @Test
  void anEmptyHalfWrittenOrDeletedFileKeepsTheLastGoodWiring() throws IOException {
    watchEvents(writeWhole(titled("good")));
    writeWhole("");
    awaitProblem("The file is empty");
    writeWhole(titled("half").replace("</mortise>", ""));
    awaitProblem("The XML cannot be read");
    Files.delete(file());
    awaitProblem("There is no file");
    assertThat(title.all()).containsExactly("good");
    writeWhole(titled("good"));
    awaitTitle("good");
    writeWhole(titled("better"));
    awaitTitle("better");
  }

  @Test
  void aFolderThatIsDeletedAndMadeAgainIsStillWatched() throws IOException {
    Path file = Files.createDirectory(folder.resolve("conf")).resolve("mortise.xml");
    watch(Files.writeString(file, titled("old")), Duration.ofMillis(20));
    Files.delete(file);
    Files.delete(file.getParent());
    awaitProblem("There is no file");
    Files.createDirectory(file.getParent());
    Files.writeString(file, titled("new"));
    awaitTitle("new");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theLinkSwapOfAKubernetesVolumeIsFollowed() throws IOException {
    mount("0");
    watchEvents(Files.createSymbolicLink(file(), Path.of("..data", "mortise.xml")));
    for (String next : List.of("1", "2", "3")) {
      mount(next);
      awaitTitle(next);
    }
  }

  private void mount(String title) throws IOException {
    Path version = Files.createDirectory(folder.resolve("..version" + title));
    Files.writeString(version.resolve("mortise.xml"), titled(title));
    Path link = Files.createSymbolicLink(folder.resolve("..data_tmp"), version.getFileName());
    Files.move(link, folder.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
  }
}
