package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The short cuts of a start lose nothing: classes that are not scanned, and jars read at once. */
class ScanningTest extends HostFixture {
  @Test
  void aClassWithoutAnnotationsInheritsAnExportThroughOthersWithout() {
    put(
        "p.jar",
        Jars.of(
            """
        @InheritedExport(Greeter.class) interface Polite extends Greeter {}
        abstract class Base implements Polite {}
        abstract class Middle extends Base {}
        class Leaf extends Middle { public String greet() { return new Words().hello; } }
        class Words { String hello = "leaf"; }
        """));
    start();
    assertThat(greetings()).containsExactly("leaf");
    assertThat(problems()).isEmpty();
  }

  @Test
  void declarationsThatNameClassesWithoutAnnotationsAreCheckedAgainstThem() {
    put(
        "other.jar",
        Jars.in(
            "other",
            "@Export(Greeter.class) class Hi implements Greeter { public String greet() { return \"other\"; } }"));
    put(
        "p.jar",
        Jars.of(
            """
        interface Word {}
        class Noun implements Word { public String toString() { return "noun"; } }
        class Digit {}
        class Words { @Export(Word.class) static Noun noun = new Noun(); }
        class Digits { @Export(Word.class) static Digit digit = new Digit(); }
        @Export(Greeter.class)
        record Speaker(Word word) implements Greeter { public String greet() { return word.toString(); } }
        """));
    start();
    assertThat(greetings()).containsExactly("other", "noun");
    assertThat(codes()).containsExactly(ProblemCode.INVALID_DECLARATION);
    assertThat(problems()).contains("Digit");
  }

  @Test
  void aLibraryThatSeveralBundleYieldsItsPartsInEachAndOnlyTheirOwnSubclasses() {
    PluginJar library =
        Jars.in(
            "common",
            "@InheritedExport(Greeter.class) public class Base implements Greeter { public String greet() { return getClass().getName(); } }");
    byte[] bytes = library.toBytes();
    for (String id : List.of("a", "b", "c")) {
      put(
          id + ".jar",
          Jars.in(id, "class Own extends common.Base {}")
              .compiledAgainst(library)
              .resource("lib/common.jar", bytes));
    }
    start(builder().noCache());

    assertThat(greetings())
        .containsExactlyInAnyOrder(
            "a.Own", "b.Own", "c.Own", "common.Base", "common.Base", "common.Base");
  }

  @Test
  void aScanLeavesOnlyThePrivateCopyBehind() {
    put("p.jar", Jars.saying("hi"));
    start();
    assertThat(copiesIn(work)).hasSize(1);
  }

  @Test
  void aLargeFolderKeepsItsOrderAndItsFaultsApartAndLeavesNoReader() throws IOException {
    List<String> expected = new ArrayList<>();
    for (int i = 10; i < 34; i++) {
      PluginJar jar = Jars.dependent("p" + i, "1", i % 4 == 0 ? "p33" : "");
      if (i % 5 == 0) {
        put("p" + i + ".jar", new byte[] {'P', 'K'});
      } else {
        put("p" + i + ".jar", jar);
        expected.add("p" + i + " 1");
      }
    }
    start();
    assertThat(greetings()).isEqualTo(expected);
    assertThat(container.report().problems())
        .extracting(problem -> problem.code().id() + " " + problem.subject())
        .containsExactly(
            "damaged-plugin p10.jar",
            "damaged-plugin p15.jar",
            "damaged-plugin p20.jar",
            "damaged-plugin p25.jar",
            "damaged-plugin p30.jar");
    assertThat(Thread.getAllStackTraces().keySet())
        .extracting(Thread::getName)
        .doesNotContain("mortise-reader");
  }
}
