package dev.mortise.tests.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import com.acme.api.Shop;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What counts as a plug-in. */
class FormsTest extends HostFixture {
  @ParameterizedTest
  @CsvSource({
    "p.jar,''",
    "p.zip,''",
    "P.JAR,''",
    "p.zip,classes/",
    "p.jar,BOOT-INF/classes/",
    "p.jar,WEB-INF/classes/"
  })
  void classesNeedNoDescriptorAndNoIndex(String file, String prefix) throws IOException {
    put(file, Jars.stored(Jars.renamed(Jars.saying("hi"), name -> prefix + name)));
    start();
    assertThat(greetings()).containsExactly("hi");
    assertThat(problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "lib/", "BOOT-INF/lib/", "WEB-INF/lib/"})
  void nestedLibrariesAreScannedAndLoaded(String prefix) {
    put("p.zip", PluginJar.ofSource().resource(prefix + "inner.jar", Jars.saying("hi").toBytes()));
    start();
    assertThat(greetings()).containsExactly("hi");
  }

  @Test
  void aFolderOfClassFilesOrOfJarsIsAPlugin() throws IOException {
    Jars.unpack(Jars.greeter("classes", "1").entries(), folder.resolve("one"));
    put("two/main.jar", Jars.greeter("jars", "2"));
    put("two/lib/other.jar", PluginJar.ofSource());
    start();
    assertThat(states()).containsExactly("classes 1 (one): ACTIVE", "jars 2 (two): ACTIVE");
    assertThat(greetings()).containsExactly("classes 1", "jars 2");
  }

  @Test
  void aZipWithTheBackslashesOfWindowsWorks() throws IOException {
    Map<String, byte[]> entries =
        Jars.renamed(Jars.saying("hi"), name -> ("classes/" + name).replace('/', '\\'));
    entries.put("META-INF\\MANIFEST.MF", "Plugin-Id: named".getBytes(UTF_8));
    put("p.zip", Jars.stored(entries));
    put("q.zip", Jars.stored(Jars.renamed(Jars.saying("ho"), name -> name.replace('/', '\\'))));
    start();
    assertThat(greetings()).containsExactly("hi", "ho");
    assertThat(states()).containsExactly("named (p.zip): ACTIVE", "q (q.zip): ACTIVE");
  }

  @Test
  void theAttributeFilesOfMacOsArePassedOver() {
    put(
        "p.zip",
        Jars.saying("hi")
            .resource("__MACOSX/plug/._Hello.class", "x")
            .resource("lib/._a.jar", "x"));
    start();
    assertThat(greetings()).containsExactly("hi");
    assertThat(problems()).isEmpty();
  }

  @Test
  void aJarBehindALaunchScriptWorks() throws IOException {
    Files.write(
        put("p.jar", "#!/bin/sh\nexit\n".getBytes(UTF_8)),
        Jars.saying("hi").toBytes(),
        StandardOpenOption.APPEND);
    start();
    assertThat(greetings()).containsExactly("hi");
  }

  @ParameterizedTest
  @EnabledOnOs({OS.LINUX, OS.MAC})
  @ValueSource(
      strings = {
        "a b",
        "100%",
        "a%20b",
        "a!",
        "a#b?c",
        "a:b;c",
        "[*]",
        "a\\b",
        "line\nbreak",
        "-x",
        " ",
        "'\"$&"
      })
  void everyLegalFileNameWorks(String name) {
    watch();
    put(name + ".jar", Jars.saying("hi"));
    awaitGreetings("hi");
    assertThat(states().get(0)).doesNotContain("\n");
  }

  @Test
  void serviceEntriesOfTheTypesAskedForAreExports() {
    put(
        "p.jar",
        Jars.of(
                """
                public class A implements Greeter, Runnable { public String greet() { return "a"; } public void run() {} }
                @Export(Greeter.class) public class B implements Greeter { public String greet() { return "b"; } }
                @Export(Shop.class) public class C implements Greeter, Shop {
                  public String greet() { return "c"; }
                  public List<com.acme.library.Money> prices() { return List.of(); }
                }
                public class D {}
                """)
            .resource(
                "META-INF/services/com.acme.api.Greeter",
                "\ufeff# ours\r\n plug.A # first\r\n\r\nplug.A\r\nplug.B\r\nplug.D\r\nplug.Absent\r\nplug.C")
            .resource("META-INF/services/java.lang.Runnable", "plug.A"));
    start(builder().services(Greeter.class));
    assertThat(greetings()).containsExactly("a", "b", "c");
    assertThat(container.has(Shop.class)).isTrue();
    assertThat(container.has(Runnable.class)).isFalse();
    assertThat(problems()).contains("names plug.Absent, a class that is absent", "plug.D (p.jar)");
  }

  @Test
  void aKotlinPluginWorks() throws IOException {
    Path kotlin = Jars.library("kotlin");
    try (Stream<Path> files = Files.walk(kotlin)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path target = folder.resolve("kotlin").resolve(kotlin.relativize(file));
        Files.createDirectories(target.getParent());
        Files.copy(file, target);
      }
    }
    start();
    assertThat(greetings()).containsExactly("hello world!");
    assertThat(problems()).isEmpty();
  }

  @Test
  void aScanIsCachedAndADamagedCacheIsPassedOver() throws IOException {
    Path cache = temp.resolve("cache");
    put("p.jar", Jars.saying("hi"));
    builder().cacheFolder(cache).build().close();
    try (Stream<Path> files = Files.list(cache)) {
      List<Path> indexes = files.toList();
      assertThat(indexes).hasSize(1);
      start(builder().cacheFolder(cache));
      assertThat(greetings()).containsExactly("hi");
      stop();
      Files.writeString(indexes.get(0), "garbage");
    }
    start(builder().cacheFolder(cache));
    assertThat(greetings()).containsExactly("hi");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a-1.0-sources.jar", "a-1.0-javadoc.jar", "a-1.0-tests.jar", "a-1.0-plain.jar"})
  void aByProductOfTheBuildDoesNotHideThePlugin(String name) {
    put("a-1.0.jar", Jars.saying("main"));
    put(name, PluginJar.ofSource().resource("plug/Hello.java", "class Hello {}"));
    start();
    assertThat(greetings()).containsExactly("main");
    assertThat(problems()).contains(name, "It is not used, as a-1.0.jar holds a 1.0.");
  }

  @Test
  void aShadedJarWinsOverItsOriginalWhichRunsIfItIsAlone() throws IOException {
    put("a-1.jar", Jars.saying("shaded").id("a", "1"));
    put("original-a-1.jar", Jars.saying("original").id("a", "1"));
    start();
    assertThat(greetings()).containsExactly("shaded");
    remove("a-1.jar");
    assertThat(greetings()).containsExactly("original");
  }
}
