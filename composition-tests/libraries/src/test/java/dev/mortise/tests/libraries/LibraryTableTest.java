package dev.mortise.tests.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.tests.libraries.host.Library;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The manual says of the libraries just what the suite shows. */
class LibraryTableTest {
  private static final Path ROOT = Path.of("..", "..");

  private static List<Library> libraries() throws Exception {
    return Suite.plugins().map(plugin -> plugin.getAnnotation(Library.class)).toList();
  }

  private static String rowOf(Library library) {
    String version = Suite.jarsOf(library).get(0).getParent().getFileName().toString();
    return "| "
        + library.name()
        + " | "
        + version
        + (library.heldBy().isEmpty() ? " | unloads |" : " | is named |");
  }

  @Test
  void eachHasItsRowWithItsVersionAndItsFate() throws Exception {
    List<String> rows =
        Files.readAllLines(ROOT.resolve("docs/libraries.md")).stream()
            .filter(line -> line.matches("\\|.*\\| (unloads|is named) \\|.*"))
            .map(line -> line.replaceFirst("(\\| (unloads|is named) \\|).*", "$1"))
            .toList();

    assertThat(rows)
        .containsExactlyInAnyOrderElementsOf(
            libraries().stream().map(LibraryTableTest::rowOf).toList());
  }

  @Test
  void theCountsAreThoseOfTheSuite() throws Exception {
    int all = libraries().size();
    long unloading = libraries().stream().filter(library -> library.heldBy().isEmpty()).count();

    assertThat(ROOT.resolve("docs/libraries.md"))
        .content()
        .contains("All " + all + " work and survive the replacement, and " + unloading + " unload");
    assertThat(ROOT.resolve("README.md"))
        .content()
        .contains("[" + all + " popular libraries]", "and " + unloading + " unload");
  }
}
