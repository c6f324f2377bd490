package dev.mortise.tests.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.report.ProblemCode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.*;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual from drifting away from the code. */
class ManualTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```java\n(.*?)```");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#\\s]*)(?:#([^)]*))?\\)");
  private static final Path DOCS = Checkout.ROOT.resolve("docs");

  static List<Path> pages() throws IOException {
    return Checkout.files(Checkout.ROOT, ".md");
  }

  /** The sources are compiled and run by the build, so an example that stands in one is too. */
  @Test
  void everyJavaExampleStandsInASourceFile() throws IOException {
    List<String> sources = new ArrayList<>();
    for (Path source : Checkout.files(Checkout.ROOT, ".java")) {
      sources.add(withoutSpace(Files.readString(source)));
    }
    List<String> drifted = new ArrayList<>();
    int examples = 0;
    for (Path page : pages()) {
      // The module "guide" builds those pages themselves.
      if (page.startsWith(DOCS.resolve("guide"))) {
        continue;
      }
      for (String example :
          JAVA_BLOCK
              .matcher(Files.readString(page))
              .results()
              .map(block -> block.group(1))
              .toList()) {
        examples++;
        List<String> pieces =
            Stream.of(example.split("(?m)^\\s*// \\.\\.\\.\\s*$"))
                .map(ManualTest::withoutSpace)
                .toList();
        if (sources.stream().noneMatch(source -> pieces.stream().allMatch(source::contains))) {
          drifted.add(page.getFileName() + ":\n" + example);
        }
      }
    }
    assertThat(examples).isPositive();
    assertThat(drifted).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (var link :
        LINK.matcher(Files.readString(page).replaceAll("(?s)```.*?```|`[^`\n]*`", ""))
            .results()
            .toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      if (!Files.exists(target)
          || (link.group(2) != null && !anchorsOf(target).contains(link.group(2)))) {
        broken.add(link.group());
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    assertThat(Files.readString(Checkout.ROOT.resolve("README.md")))
        .contains(
            Checkout.files(DOCS, ".md").stream()
                .map(
                    page ->
                        "(docs/"
                            + DOCS.relativize(page).toString().replace(File.separatorChar, '/')
                            + ")")
                .toList());
  }

  @ParameterizedTest
  @EnumSource(ProblemCode.class)
  void everyErrorCodeHasASection(ProblemCode code) throws IOException {
    assertThat(anchorsOf(DOCS.resolve("errors.md"))).contains(code.id());
  }

  private static List<String> anchorsOf(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.matches("#+ .*"))
        .map(
            heading ->
                heading
                    .replaceFirst("#+ ", "")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .replace(' ', '-'))
        .toList();
  }

  private static String withoutSpace(String code) {
    return code.replaceAll("\\s+", "");
  }
}
