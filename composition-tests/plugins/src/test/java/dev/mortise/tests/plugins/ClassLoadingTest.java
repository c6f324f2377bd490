package dev.mortise.tests.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.api.Command;
import com.acme.api.Greeter;
import com.acme.api.Journal;
import com.acme.api.Shop;
import com.acme.library.Money;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.InheritedExport;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which loader a plug-in's classes and resources come from. */
class ClassLoadingTest extends HostFixture {
  private static final String OWN_MONEY =
      Jars.unit(
          "com.acme.library",
          "public class Money { public String toString() { return \"own money\"; } }");
  private static final String SHOW_MONEY = "return new com.acme.library.Money().toString();";

  private ClassLoader loader() {
    return container.get(Greeter.class).getClass().getClassLoader();
  }

  private static String read(URL url) throws IOException {
    try (InputStream in = url.openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Test
  void ownResourcesComeFirstThenADependencysThenTheHosts() throws Exception {
    Jars.unpack(
        Map.of(
            "a", "host".getBytes(UTF_8), "b", "host".getBytes(UTF_8), "c", "host".getBytes(UTF_8)),
        temp.resolve("host"));
    put("base.jar", PluginJar.ofSource().resource("a", "base").resource("b", "base"));
    put("p.jar", Jars.dependent("p", "1", "base").resource("a", "own"));
    try (URLClassLoader host =
        new URLClassLoader(new URL[] {temp.resolve("host").toUri().toURL()})) {
      start(builder().hostLoader(host));
      assertThat(loader().isRegisteredAsParallelCapable()).isTrue();
      assertThat(List.of("a", "b", "c"))
          .map(name -> read(loader().getResource(name)))
          .containsExactly("own", "base", "host");
      assertThat(Collections.list(loader().getResources("a")))
          .map(url -> read(url))
          .containsExactly("own", "base", "host");
    }
  }

  @Test
  void aBundledContractApiAndLoggerGiveWayToTheHosts() throws IOException {
    put(
        "fat.jar",
        Jars.running(
                "org.slf4j.LoggerFactory.getLogger(\"fat\").warn(\"from the plug-in\"); return \"hi\";",
                "")
            .classes(Greeter.class, Export.class)
            .library(Jars.locationOf(jakarta.inject.Inject.class))
            .library(Jars.locationOf(org.slf4j.Logger.class)));
    start();
    java.io.PrintStream console = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new java.io.PrintStream(log, true, UTF_8));
    try {
      assertThat(greetings()).containsExactly("hi");
    } finally {
      System.setErr(console);
    }
    assertThat(log.toString(UTF_8)).contains("WARN fat - from the plug-in");
    assertThat(problems())
        .startsWith(
            "fat.jar\n  [bundled-api] It bundles classes of com.acme.api, dev.mortise, jakarta.inject, org.slf4j");
  }

  /** A part of the host that plug-ins import. */
  @Export(Shop.class)
  static final class HostShop implements Shop {
    @Override
    public List<Money> prices() {
      return List.of(new Money());
    }
  }

  @Test
  void inheritedAndImportedContractsMayBeBundledToo() {
    put(
        "fat.jar",
        Jars.of(
                """
        public class Lister implements Command {
          @Import Shop shop;
          public String run() { com.acme.library.Money first = shop.prices().get(0); return first.toString(); }
        }""")
            .source(OWN_MONEY)
            .classes(Command.class, Shop.class, Import.class, InheritedExport.class));
    start(HostShop.class);
    assertThat(container.get(Command.class).run()).isEqualTo("the host's money");
  }

  @Test
  void aBundledPackageOfTheJdkGivesWay() {
    put(
        "p.jar",
        Jars.running("return \"\" + org.w3c.dom.Node.class.getModule();", "")
            .classes(org.w3c.dom.Node.class));
    start();
    assertThat(greeting()).isEqualTo("module java.xml");
  }

  @Test
  void aLibraryTypeInAContractsSignatureIsTheHosts() {
    put(
        "p.jar",
        Jars.of(
                """
        @Export(Shop.class) public class Corner implements Shop {
          public List<com.acme.library.Money> prices() { return List.of(new com.acme.library.Money()); }
        }""")
            .source(OWN_MONEY));
    start();
    assertThat(container.get(Shop.class).prices()).singleElement().isInstanceOf(Money.class);
  }

  @Test
  void anyOtherLibraryIsThePluginsOwnUnlessTheHostSharesIt() {
    put("p.jar", Jars.running(SHOW_MONEY, "").source(OWN_MONEY));
    start();
    assertThat(greeting()).isEqualTo("own money");
    stop();
    start(builder().share("com.acme"));
    assertThat(greeting()).isEqualTo("the host's money");
  }

  @Test
  void anIsolatedPackageOfTheHostIsHidden() {
    put("p.jar", Jars.running(SHOW_MONEY, ""));
    start(builder().isolate("com.acme.library"));
    assertThatThrownBy(this::greeting)
        .isInstanceOf(NoClassDefFoundError.class)
        .hasMessageContaining("Money");
  }

  @Test
  void aClassBuiltForANewerJavaRejectsThatPartAlone() {
    PluginJar jar = Jars.saying("hi");
    byte[] future = Jars.running("return null;", "").entries().get("plug/Runner.class");
    future[7] = 44 + 70;
    put("p.jar", jar.resource("plug/Runner.class", future));
    start();
    assertThat(codes()).containsExactly(ProblemCode.NEWER_JAVA);
    assertThat(problems())
        .contains("plug.Runner (p.jar)", "Java 70", "Java " + Runtime.version().feature());
    assertThat(greetings()).containsExactly("hi");
  }

  @Test
  void anAbsentClassHarmsOnlyThePartsThatNeedIt() {
    put(
        "p.jar",
        Jars.of(
                """
            @Export(Greeter.class) public class Extends extends gone.Gone implements Greeter { public String greet() { return "extends"; } }
            @Export(Greeter.class) public class Calls implements Greeter { public Calls() { new gone.Gone(); } public String greet() { return "calls"; } }
            @Export public class Helper {}
            @Export(Greeter.class) public class Mentions implements Greeter {
              @Import private Helper helper;
              private gone.Gone field;
              private String text;
              public Mentions() {}
              public Mentions(gone.Gone gone) {}
              public void optional(gone.Gone gone) {}
              @OnImportsSatisfied void ready() { text = "mentions " + (helper != null); }
              public String greet() { return text; }
            }
            """)
            .compiledAgainst(Jars.in("gone", "public class Gone {}")));
    start();
    assertThat(greetings()).containsExactly("mentions true");
    assertThat(container.report().problems())
        .hasSize(2)
        .allSatisfy(
            problem -> {
              assertThat(problem.code()).isEqualTo(ProblemCode.MISSING_CLASS);
              assertThat(problem.message()).contains("gone.Gone");
            });
  }

  @ParameterizedTest
  @CsvSource({"true,Java 11", "false,base"})
  void scannerAndLoaderSeeTheSameClassesOfAMultiReleaseJar(String multiRelease, String expected) {
    PluginJar jar = Jars.running("return \"base\";", "").manifest("Multi-Release", multiRelease);
    Map<String, byte[]> eleven =
        Jars.of(
                """
        public class Runner {}
        @Export(Greeter.class) public class Newer implements Greeter { public String greet() { return "Java 11"; } }
        """)
            .entries();
    Jars.renamed(Jars.saying("future"), name -> "META-INF/versions/999/" + name)
        .forEach(jar::resource);
    for (String name : List.of("plug/Runner.class", "plug/Newer.class")) {
      jar.resource("META-INF/versions/11/" + name, eleven.get(name));
    }
    put("p.jar", jar);
    start();
    assertThat(greetings()).containsExactly(expected);
    assertThat(problems()).isEmpty();
  }

  @Test
  void serviceLoaderFindsAPartsOwnProvidersWheneverMortiseCallsIt() throws IOException {
    put(
        "p.jar",
        Jars.of(
                """
            public interface Spi {}
            public class Own implements Spi {}
            @Export(Greeter.class) public class User implements Greeter, AutoCloseable {
              static void look(String when) { Journal.LINES.add(when + " " + ServiceLoader.load(Spi.class).stream().count()); }
              public User() { look("construction"); }
              @OnImportsSatisfied void ready() { look("callback"); }
              public String greet() { look("call"); return "hi"; }
              public void close() { look("close"); }
            }
            """)
            .resource("META-INF/services/plug.Spi", "plug.Own"));
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    start();
    greeting();
    remove("p.jar");
    assertThat(Journal.LINES).containsExactly("construction 1", "callback 1", "call 1", "close 1");
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(before);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aResourceReadByUrlIsNewAfterAReplacementAndLeavesNoDescriptor() throws Exception {
    start();
    for (String text : List.of("one", "two")) {
      deploy("p.jar", Jars.saying(text));
      URL url = loader().getResource("greeting.txt");
      assertThat(read(url)).isEqualTo(text);
      assertThat(read(URI.create(url.toString()).toURL())).isEqualTo(text);
    }
    assertThat(openCopies()).isNotEmpty();
    remove("p.jar");
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
    assertThat(openCopies()).isEmpty();
  }

  private List<String> openCopies() {
    return Stream.of(new File("/proc/self/fd").listFiles())
        .map(
            link -> {
              try {
                return Files.readSymbolicLink(link.toPath()).toString();
              } catch (IOException closedMeanwhile) {
                return "";
              }
            })
        .filter(target -> target.startsWith(work.toString()) && target.contains(".jar"))
        .toList();
  }

  @Test
  @SuppressWarnings("deprecation") // libraries resolve URLs so
  void resourceUrlsTakeAnyNameAndResolveOthers() throws Exception {
    put("base.jar", PluginJar.ofSource().resource("other.txt", "other"));
    put(
        "p.jar",
        Jars.dependent("p", "1", "base")
            .resource("d/a b%20#?é+.txt", "odd")
            .resource("d/next.txt", "next")
            .resource("v1.0/Data.class", "data"));
    start();
    URL odd = loader().getResource("d/a b%20#?é+.txt");
    assertThat(read(odd)).isEqualTo("odd");
    assertThat(read(new URL(odd, "next.txt"))).isEqualTo("next");
    assertThat(read(new URL(odd, loader().getResource("other.txt").toString()))).isEqualTo("other");
    assertThat(read(loader().getResource("v1.0/Data.class"))).isEqualTo("data");
  }

  @Test
  void oldCodeThatStillRunsGetsAClassThatWasNotYetLoaded() throws Exception {
    put(
        "p.jar",
        Jars.running(
            "return new Late().toString();",
            "class Late { public String toString() { return \"late\"; } }"));
    start();
    Greeter old = container.get(Greeter.class);
    deploy("p.jar", Jars.saying("new"));
    assertThat(catalog.awaitUnloading(Duration.ZERO)).hasSize(1);
    assertThat(CompletableFuture.supplyAsync(old::greet).get()).isEqualTo("late");
  }

  @Test
  void aPackageKnowsTheVersionInItsManifest() {
    PluginJar jar = PluginJar.ofSource().manifest("Implementation-Version", "7");
    Jars.renamed(Jars.saying("hi"), name -> "BOOT-INF/classes/" + name).forEach(jar::resource);
    put("p.jar", jar);
    start();
    assertThat(container.get(Greeter.class).getClass().getPackage().getImplementationVersion())
        .isEqualTo("7");
  }

  @Test
  void theReportKeepsWhatAStaticInitializerThrewAfterFurtherAttempts() {
    put(
        "p.jar",
        Jars.of(
            """
        @Export(Greeter.class) public class Early implements Greeter {
          static final int PORT = Integer.parseInt("eighty");
          public String greet() { return "port " + PORT; }
        }
        """));
    start();
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThat(greetings()).isEmpty();
      assertThat(problems()).contains("NumberFormatException", "eighty");
    }
  }
}
