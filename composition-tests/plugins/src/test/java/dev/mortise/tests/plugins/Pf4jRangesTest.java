package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.zafarkhaja.semver.Version;
import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.descriptor.VersionRange;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An expression that PF4J accepts admits the same releases here. */
class Pf4jRangesTest {
  private static final List<String> RELEASES =
      Stream.of("0", "1", "2", "3")
          .flatMap(
              major -> Stream.of(".0.0", ".0.1", ".1.0", ".1.2", ".2.1", ".9.9").map(major::concat))
          .toList();

  private final Random random = new Random(16);

  private String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String version() {
    return oneOf("0", "1", "2", "3") + oneOf("", ".1", ".0", ".0.1", ".1.0", ".1.2");
  }

  private String expression(int depth) {
    String term =
        switch (random.nextInt(depth > 2 ? 5 : 6)) {
          case 0 -> version();
          case 1 -> version() + oneOf("-", " - ", " -", "- ") + version();
          case 2 -> oneOf("*", "1.*", "1.x", "2.1.X");
          case 3, 4 ->
              oneOf(">", ">=", "<", "<=", "=", "!=", "~", "^") + oneOf("", " ") + version();
          default -> oneOf("(", "!(", "( ") + expression(depth + 1) + ")";
        };
    return depth > 3 || random.nextBoolean()
        ? term
        : term + oneOf("&", " & ", " && ", "|", " | ", " || ") + expression(depth + 1);
  }

  @Test
  void randomExpressionsMeanTheSame() throws BadPlugin {

    int compared = 0;
    for (int i = 0; i < 3_000; i++) {
      String text = expression(0);
      // A version alone, also one with a build number, has a meaning of its own here.
      if (!text.matches("[\\d.]+(-\\d)?")) {
        List<String> expected =
            RELEASES.stream().filter(version -> Version.parse(version).satisfies(text)).toList();
        for (boolean requires : List.of(true, false)) {
          assertThat(RELEASES.stream().filter(VersionRange.parse(text, requires)::contains))
              .as(text)
              .containsExactlyElementsOf(expected);
        }
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(2_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1.2;1.2.5;true;false",
        "1.2;2.0;true;false",
        "2.0.0-1;2.0.0-1;true;true",
        "1.0.0-rc1;1.0.0-rc1;true;true",
        "1.2.3-4;1.2.3-4;true;true",
        "1.0+;1.5;true;false",
        "1.0 <2;1.5;true;false",
        "1.*;2.0.0-rc1;false;false",
        "(1.0,2.0);1.5;true;true",
        ">=3 <4 || >=1 <2;1.5;true;true"
      })
  void whatOnlyMortiseAcceptsKeepsItsMeaning(
      String range, String version, boolean asRequires, boolean asDependency) throws BadPlugin {
    assertThat(VersionRange.parse(range, true).contains(version)).isEqualTo(asRequires);
    assertThat(VersionRange.parse(range, false).contains(version)).isEqualTo(asDependency);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1. 2", "(1", "1)", "!1", "|", "1 | ", "()", "1 & & | 2"})
  void anythingElseIsRefused(String range) {
    assertThatThrownBy(() -> VersionRange.parse(range, true)).isInstanceOf(BadPlugin.class);
  }
}
