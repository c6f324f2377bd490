package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.testkit.PluginJar;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
  @TempDir Path temp;
  private Shop shop;

  @BeforeEach
  void writeTheShop() {
    shop = Shop.in(temp);
  }

  private static final String KEY = "--supplied=String#stripe.key";

  @Test
  void theRootCauseComesFirst() {
    assertThat(shop.run("check").exiting(1))
        .startsWith(
            "FAILED: 2 plug-ins, 4 parts available, 3 rejected, 3 problems\n\nstripe.Stripe (stripe.jar)\n")
        .containsSubsequence(
            "[missing-export] field key",
            "Near miss:",
            "stripe-key",
            "pages.Checkout",
            "--supplied");
  }

  @Test
  void whatTheHostSuppliesAtRunTimeCanBeDeclared() {
    assertThat(shop.run("check", KEY).exiting(0)).startsWith("OK: 2 plug-ins");
    shop.run("check", "--supplied", "java.lang.String \"stripe.key\"").exiting(0);
    shop.run("check", "--supplied", "stripe.key").exiting(0);
    shop.run("check", "--supplied", "String#*").exiting(0);
    shop.run("check", "--supplied", "String").exiting(1);
    shop.run("check", "--supplied", "ring#stripe.key").exiting(1);
  }

  @Test
  void suppliedContractsMayBeGenericQualifiedOrFiltered() {
    shop.add(
        "picky.jar",
        Shop.plugin(
            "picky",
            """
            @jakarta.inject.Qualifier @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @interface Utc {}
            @Export class Open<T> { @Import Repository<T> own; }
            @Export class Picky {
              @Import Repository<String> words;
              @Import Repository<?> any;
              @Import Open<String> same;
              @Import Open<Long> other;
              @Import(having = "a", where = "b=c", policy = CreationPolicy.NON_SHARED) @Utc java.time.Clock clock;
            }"""));
    shop.run("check", KEY, "--supplied=Repository", "--supplied=Clock#@Utc").exiting(0);
    shop.run("check", KEY, "--supplied=Repository<Long>", "--supplied=Clock#@Utc").exiting(1);
  }

  @Test
  void expectedRejectionsPassOnlyWhenTheyAreAllThereIsAndAllHappen() {
    assertThat(
            shop.run("check", "--expect-rejected=stripe", "--expect-rejected=Checkout").exiting(0))
        .contains("Rejected as expected: stripe.Stripe");
    shop.run("check", "--expect-rejected=Stripe").exiting(1);
    assertThat(shop.run("check", KEY, "--expect-rejected=Stripe").exiting(1))
        .contains("Expected to be rejected, but is not: Stripe");
  }

  @Test
  void jsonCarriesCodesAndCauses() {
    Run run = shop.run("check", "--json");
    run.exiting(1);
    assertThat(run.json("ok")).isEqualTo("false");
    assertThat(run.json("problems.0.code")).isEqualTo("missing-export");
    assertThat(run.json("problems.0.plugin")).isEqualTo("stripe");
    assertThat(run.json("problems.0.import")).isEqualTo("field key");
    assertThat(run.json("problems.1.causes.0.subject")).isEqualTo("stripe.Stripe");
    assertThat(run.json("plugins.0.file"))
        .isEqualTo(shop.plugins().resolve("pages.jar").toString());
  }

  @Test
  void aDamagedOrWaitingPluginFails() throws IOException {
    Path damaged = Files.writeString(shop.plugins().resolve("half.jar"), "PK");
    assertThat(shop.run("check", KEY).exiting(1)).contains("half.jar", "[damaged-plugin]");
    Files.delete(damaged);
    shop.add("new.jar", Shop.plugin("late", "@Export class A {}").manifest("Plugin-Requires", "2"));
    shop.run("check", KEY, "--host-version=2.1").exiting(0);
    assertThat(shop.run("check", KEY, "--host-version=1").exiting(1))
        .contains("[unmet-dependency]");
  }

  @Test
  void servicesAreExportsWhenTheHostAsksForThem() {
    shop.add(
        "cash.jar",
        Shop.plugin("cash", "public class Cash implements Gateway {}")
            .resource("META-INF/services/shop.Gateway", "cash.Cash"));
    assertThat(shop.run("check", KEY).exiting(0)).contains("[empty-plugin]");
    shop.run("check", KEY, "--fail-on-warning").exiting(1);
    shop.run("check", "--service=shop.Gateway", "--expect-rejected=Stripe", "--fail-on-warning")
        .exiting(0);
  }

  @Test
  void singleJarsClassFoldersAndFoldersOfPluginsCanBeMixed() throws IOException {
    Path classes = temp.resolve("more/classes");
    for (Map.Entry<String, byte[]> entry : Shop.STRIPE.entries().entrySet()) {
      if (entry.getKey().endsWith(".class")) {
        Files.createDirectories(classes.resolve(entry.getKey()).getParent());
        Files.write(classes.resolve(entry.getKey()), entry.getValue());
      }
    }
    Path pages = shop.plugins().resolve("pages.jar");
    Run.of("check", pages, "--host", shop.host()).exiting(1);
    for (Path stripe : List.of(classes, classes.getParent())) {
      assertThat(Run.of("list", pages, stripe, KEY, "--host", shop.host()).exiting(0))
          .contains("classes (classes): ACTIVE\n  stripe.Settings")
          .doesNotContain("REJECTED");
    }
    assertThat(classes.resolve("stripe/Stripe.class")).exists();
  }

  @Test
  void theHostMayBeAClassPathAFolderOfJarsOrASpringBootJar() {
    Path lib = Shop.HOST.writeTo(temp.resolve("lib/app.jar")).getParent();
    PluginJar boot = PluginJar.ofClasses().resource("BOOT-INF/lib/shop.jar", Shop.HOST.toBytes());
    Shop.plugin("boot", "class Keys { @Export(name = \"stripe.key\") static String key; }")
        .entries()
        .forEach((name, bytes) -> boot.resource("BOOT-INF/classes/" + name, bytes));
    Path empty = PluginJar.ofClasses().writeTo(temp.resolve("empty.jar"));
    Path launcher =
        PluginJar.ofClasses()
            .manifest("Class-Path", "gone.jar run.jar lib/app.jar")
            .writeTo(temp.resolve("run.jar"));
    assertThat(Run.of("list", "--host", launcher).exiting(0)).contains("shop.Menu");
    for (Object host : List.of(lib, lib + "/*", empty + File.pathSeparator + shop.host())) {
      Run.of("check", shop.plugins(), KEY, "--host", host).exiting(0);
    }
    Path bootJar = boot.writeTo(temp.resolve("boot.jar"));
    Run.of("check", shop.plugins(), "--host", bootJar).exiting(0);
    Run.of("check", shop.plugins(), "--host", bootJar, "--host-package=shop").exiting(1);
  }

  @Test
  void withoutTheHostTheRemedyIsNamed() {
    assertThat(Run.of("check", shop.plugins()).exiting(1)).contains("shop.Gateway", "with --host");
  }

  @Test
  void aWrongCallExitsWithTwoAndNamesTheCulprit() throws IOException {
    Path text = Files.writeString(temp.resolve("notes.txt"), "no jar");
    Path twin = Shop.PAGES.writeTo(temp.resolve("other/pages.jar"));
    Map.of(
            "subcommand", Run.of(),
            "chekc", Run.of("chekc"),
            "Name a plug-in", Run.of("check"),
            "--jsn", shop.run("check", "--jsn"),
            "nowhere does not exist", Run.of("check", temp.resolve("nowhere")),
            "notes.txt is neither", Run.of("check", text),
            "gone.jar, which does not exist", Run.of("check", twin, "--host", "gone.jar"),
            "notes.txt, which is no jar", Run.of("check", twin, "--host", text),
            "no.Such", shop.run("check", "--service=no.Such"),
            "have one name", Run.of("check", twin, shop.plugins()))
        .forEach(
            (culprit, run) -> {
              assertThat(run.exiting(2)).isEmpty();
              assertThat(run.err()).contains(culprit).doesNotContain("\tat ");
            });
  }

  @Test
  void everyCommandHasHelpWithExamples() {
    for (String command : List.of("list", "check", "why", "graph", "index")) {
      assertThat(Run.of(command, "--help").exiting(0)).contains("Examples:\n  mortise " + command);
      assertThat(Run.of("--help").exiting(0)).contains("\n  " + command + " ");
    }
  }

  @Test
  void aClassThatOnlyAMethodUsesIsAWarningUnlessALibraryLacksIt() {
    PluginJar absent =
        PluginJar.ofSource(
            "package gone; public class Made { public static final int SIZE = 1; public interface Nested {} } public class Tested {} public class Caught extends RuntimeException {} public class Constant { public static final int SIZE = 1; }");
    shop.add(
        "late.jar",
        Shop.plugin(
                "late",
                """
            @Export class Late {
              Object run(int kind, Object given) {
                switch (kind) { case 1, 2, 3: return gone.Constant.SIZE; default: kind += 1000; }
                switch (kind) { case 10, 9000: return 1L; default: }
                try { return given instanceof gone.Tested ? new gone.Made() : new int[1][1]; } catch (gone.Caught e) { return null; }
              }
            }""")
            .source(
                "package org.library; class Optional { Object run() { return gone.Made.Nested.class; } }")
            .compiledAgainst(absent));
    assertThat(shop.run("check", KEY).exiting(0))
        .contains(
            "late.Late (late.jar)\n  [unresolved-class] Its code uses gone.Caught, a class that is absent",
            "It also lacks gone.Made, gone.Tested.")
        .doesNotContain("org.library");
    shop.run("check", KEY, "--fail-on-warning").exiting(1);
  }

  @Test
  void aPluginThatExtendsAnotherGetsNoWarningIfItSaysSo() {
    PluginJar base = Shop.plugin("base", "@Export public class Tools {}");
    PluginJar extension =
        Shop.plugin("ext", "@Export class Ext { Object run() { return new base.Tools(); } }")
            .compiledAgainst(base);
    shop.add("base.jar", base);
    shop.add("ext.jar", extension);
    assertThat(shop.run("check", KEY).exiting(0)).contains("name base in Plugin-Dependencies");
    shop.add("ext.jar", extension.manifest("Plugin-Dependencies", "base"));
    shop.run("check", KEY, "--fail-on-warning").exiting(0);
  }
}
