package dev.mortise.tests.errors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.tests.fixtures.BothReaders;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** An import that is content with nothing says what it has just missed, and only that. */
class MissedExportsTest extends BothReaders {
  interface Rule {}

  @Export
  record Book(@ImportMany List<Rule> rules) {}

  @Export
  record Index(@ImportMany(key = "letter") Map<String, Rule> rules) {}

  @Export
  record Maybe(@Import(name = "house.rule") Optional<Rule> rule) {}

  @Export
  record Filter(@ImportMany(where = "letter=z") List<Rule> rules) {}

  @Export
  record User(Bare bare) {}

  @Export
  static class Bare implements Rule {}

  @Export(value = Rule.class, name = "house-rule")
  static class House implements Rule {}

  @Export(Rule.class)
  static class Unlettered implements Rule {}

  @Export(Rule.class)
  @ExportMetadata(key = "letter", value = "a")
  static class Lettered implements Rule {}

  static class Maker {
    @Export
    static Bare make() {
      return new Bare();
    }
  }

  private List<String> misses(Class<?>... parts) {
    return container(parts).report().problems().stream()
        .flatMap(problem -> problem.nearMisses().stream())
        .map(text -> text.replaceFirst(" \\(.*?\\)", ""))
        .toList();
  }

  @Test
  void whatSeemsMeantForAnImportIsReported() {
    assertThat(misses(Book.class, Bare.class))
        .containsExactly("Bare is a Rule, but does not export it; add @Export(Rule.class).");
    assertThat(misses(Book.class, Maker.class))
        .singleElement()
        .asString()
        .startsWith("Maker.make() is a Rule");
    assertThat(misses(Book.class, House.class))
        .containsExactly("House exports Rule \"house-rule\".");
    assertThat(misses(Maybe.class, House.class))
        .containsExactly("House exports Rule \"house-rule\".");
    assertThat(misses(Index.class, Unlettered.class))
        .containsExactly("Unlettered lacks the metadata letter; it has {}.");
  }

  @Test
  void whatIsReceivedElsewhereOrFilteredOnPurposeIsNot() {
    assertThat(misses(Book.class, Bare.class, User.class)).isEmpty();
    assertThat(misses(Book.class, Bare.class, Lettered.class))
        .as("the host may ask for its own class")
        .isEmpty();
    assertThat(misses(Filter.class, Lettered.class)).isEmpty();
  }

  @Test
  void aQueryCountsOnceItIsAsked() {
    var container = container(Bare.class);
    assertThat(problems(container)).isEmpty();
    assertThat(container.getAll(Rule.class)).isEmpty();
    assertThat(problems(container)).containsExactly("near-miss Bare");
  }
}
