package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import com.acme.library.Money;
import dev.mortise.plugin.PluginState;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plug-ins that need other plug-ins, or a version of the host. */
class DependenciesTest extends HostFixture {
  private static PluginJar base(String version) {
    return Jars.in(
            "base",
            """
            public interface Word { String text(); }
            @Export(Greeter.class) public class Speaker implements Greeter {
              @ImportMany List<Word> words;
              public String greet() { return "VERSION " + words.stream().map(Word::text).toList(); }
            }
            """
                .replace("VERSION", version))
        .id("base", version);
  }

  private static PluginJar extension() {
    return Jars.of(
            "@Export(base.Word.class) public class Hi implements base.Word { public String text() { return \"hi\"; } }")
        .compiledAgainst(base("1"))
        .id("extension", "1")
        .manifest("Plugin-Dependencies", "base");
  }

  @Test
  void aPluginDefinesAContractForOthersWhichAreReloadedWithItInOneChange() throws Exception {
    put("base.jar", base("1"));
    put("extension.jar", extension());
    start();
    assertThat(greetings()).containsExactly("1 [hi]");
    List<String> seen = new ArrayList<>();
    container.live(Greeter.class).onChange(() -> seen.addAll(greetings()));

    deploy("base.jar", base("2"));

    assertThat(seen).containsExactly("2 [hi]");
    assertThat(events).containsExactly("REPLACED base", "REPLACED extension");
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
  }

  @Test
  void aDependencysContractMayBeBundled() {
    put("base.jar", base("1"));
    put(
        "extension.jar",
        extension().resource("base/Word.class", base("1").entries().get("base/Word.class")));
    start();
    assertThat(greetings()).containsExactly("1 [hi]");
  }

  @Test
  void aLibraryInADependencysContractIsTheDependencysThoughTheHostHasOneToo() {
    String money =
        Jars.unit(
            "com.acme.library",
            "public class Money { public String toString() { return \"till's money\"; } }");
    PluginJar till =
        Jars.in(
                "till",
                """
            public interface Till { com.acme.library.Money take(); }
            public class Tills { public static String count(Till till) { return new ArrayList<>(List.of(till.take(), new com.acme.library.Money())).toString(); } }
            """)
            .source(money);
    put("till.jar", till);
    put(
        "user.jar",
        Jars.of(
                """
            @Export(Greeter.class) @Export(till.Till.class) public class Mine implements Greeter, till.Till {
              public com.acme.library.Money take() { return new com.acme.library.Money(); }
              public String greet() { return till.Tills.count(this); }
            }
            """)
            .compiledAgainst(till)
            .classes(Money.class)
            .manifest("Plugin-Dependencies", "till"));
    start();
    assertThat(greetings()).containsExactly("[till's money, till's money]");
  }

  @Test
  void aMissingCyclicOrOutOfRangeDependencyHoldsBackOnlyThoseWhoNeedIt() {
    put("a.jar", Jars.dependent("a", "1", "absent"));
    put("b.jar", Jars.dependent("b", "1", "a"));
    put("c.jar", Jars.dependent("c", "1", "d"));
    put("d.jar", Jars.dependent("d", "1", "c"));
    put("e.jar", Jars.dependent("e", "1", "ok@>=2"));
    put("f.jar", Jars.dependent("f", "1", "f"));
    put("ok.jar", Jars.dependent("ok", "1", "absent?, c?"));
    start();
    assertThat(greetings()).containsExactly("ok 1");
    assertThat(catalog.plugins())
        .filteredOn(plugin -> plugin.state() == PluginState.WAITING)
        .extracting(plugin -> plugin.problems().get(0).message())
        .containsExactly(
            "It needs the plug-in absent, which is not there.",
            "It needs the plug-in a, which is waiting.",
            "Its dependencies form a cycle: c -> d -> c.",
            "Its dependencies form a cycle: c -> d -> c.",
            "It needs the plug-in ok in version >=2, but ok.jar is version 1.",
            "Its dependencies form a cycle: f -> f.");
    deploy("absent.jar", Jars.greeter("absent", "1"));
    assertThat(greetings()).containsExactly("a 1", "absent 1", "b 1", "ok 1");
    assertThat(events).contains("REPLACED ok");
  }

  @Test
  void aCycleIsOpenedAtAnOptionalDependency() {
    put("a.jar", Jars.dependent("a", "1", "b"));
    put("b.jar", Jars.dependent("b", "1", "a?"));
    start();
    assertThat(greetings()).containsExactly("a 1", "b 1");
  }

  @Test
  void whileANewVersionWaitsTheOldOneServesItsDependentsNewOnesToo() {
    put("a.jar", Jars.greeter("a", "1"));
    put("b.jar", Jars.dependent("b", "1", "a"));
    start();
    put("a.jar", Jars.dependent("a", "2", "absent"));
    deploy("b.jar", Jars.dependent("b", "2", "a"));
    assertThat(states())
        .containsExactly("a 1 (a.jar): ACTIVE", "a 2 (a.jar): WAITING", "b 2 (b.jar): ACTIVE");
  }

  @Test
  void anOlderFileServesWhileTheNewestWaitsAtTheStartToo() {
    put("a-1.jar", Jars.greeter("a", "1"));
    put("a-2.jar", Jars.dependent("a", "2", "late"));
    put("b.jar", Jars.dependent("b", "1", "a"));
    start();
    assertThat(states())
        .containsExactly("a 1 (a-1.jar): ACTIVE", "a 2 (a-2.jar): WAITING", "b 1 (b.jar): ACTIVE");
    deploy("late.jar", Jars.greeter("late", "1"));
    assertThat(greetings()).containsExactly("a 2", "b 1", "late 1");
  }

  @Test
  void removingADependencyStopsItsDependents() throws IOException {
    put("a.jar", Jars.greeter("a", "1"));
    put("b.jar", Jars.dependent("b", "1", "a"));
    start();
    remove("a.jar");
    assertThat(states()).containsExactly("b 1 (b.jar): WAITING");
    assertThat(greetings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1.5;ACTIVE",
        "1.4;WAITING",
        "[1,2);ACTIVE",
        "[1,1.5);WAITING",
        "(,1],[1.5,);ACTIVE",
        "[1.5];ACTIVE",
        ">=1.0.0 & <2.0.0;ACTIVE",
        ">=1, <1.5;WAITING",
        ">=1, <2;ACTIVE",
        "<1 || >1.4;ACTIVE",
        "1.*;ACTIVE",
        "1.4.x;WAITING",
        "~1.5.0;ACTIVE",
        "^1.2;ACTIVE",
        "^0.9;WAITING",
        "1.0 - 1.5;ACTIVE",
        "!=1.5;WAITING",
        "*;ACTIVE",
        "[1,2;FAILED",
        ">=;FAILED"
      })
  void rangesAreWrittenAsMavenOrPf4jWritesThem(String range, PluginState state) {
    put("base.jar", PluginJar.ofSource().id("base", "1.5"));
    put(
        "a.jar",
        PluginJar.ofSource().manifest("Plugin-Dependencies", "base@" + range + ", other?"));
    start();
    assertThat(catalog.plugins().get(0).state()).isEqualTo(state);
  }

  @Test
  void pluginRequiresBoundsTheHostsVersion() {
    put("a.jar", Jars.greeter("a", "1").manifest("Plugin-Requires", "2.0"));
    put("b.jar", Jars.greeter("b", "1").manifest("Plugin-Requires", "[3,)"));
    start(builder().hostVersion("2.4"));
    assertThat(greetings()).containsExactly("a 1");
    assertThat(problems())
        .isEqualTo(
            "b.jar\n  [unmet-dependency] It needs the host in version [3,), but the host is 2.4.");
  }
}
