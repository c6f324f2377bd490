package dev.mortise.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.container.CompositionContainer;
import dev.mortise.internal.index.ExternalClasses;
import dev.mortise.internal.index.Fingerprint;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MavenPluginIT {
  @TempDir static Path temp;
  private static Maven maven;
  private static Path shop;
  private static String log;

  @BeforeAll
  static void build() throws Exception {
    maven = new Maven(temp.resolve("repository"));
    shop = ShopProject.writeTo(temp.resolve("the shop"));
    log = maven.run(shop, "UTC", "--fail-at-end", "package");
    assertThat(log).containsPattern("offers \\.+ SUCCESS");
  }

  @AfterAll
  static void unlink() throws IOException {
    maven.unlink();
  }

  @Test
  void aPluginBundlesItsRuntimeLibrariesAndNothingThatTheHostHas() throws IOException {
    assertThat(librariesOf("prices")).containsExactly("lib/digits-1.0.jar", "lib/money-1.0.jar");
  }

  @Test
  void whatTheHostOrAnotherPluginProvidesIsLeftOutWithItsDependencies() throws IOException {
    assertThat(librariesOf("offers")).isEmpty();
  }

  @Test
  void idAndVersionAreTheProjectsUnlessConfigured() throws IOException {
    assertThat(manifestOf("prices").getValue("Plugin-Id")).isEqualTo("prices");
    assertThat(manifestOf("prices").getValue("Plugin-Version")).isEqualTo("1.0");
    assertThat(manifestOf("prices").getValue("Plugin-Requires")).isEqualTo("[1,2)");
    assertThat(manifestOf("offers").getValue("Plugin-Id")).isEqualTo("special-offers");
    assertThat(manifestOf("offers").getValue("Plugin-Version")).isEqualTo("7.1");
  }

  @Test
  void aDependencyThatIsAPluginJoinsTheConfiguredOnes() throws IOException {
    assertThat(manifestOf("offers").getValue("Plugin-Dependencies"))
        .isEqualTo("coupons?@[1,2), prices");
  }

  @Test
  void thePackagedPluginsRunInTheHostWithoutAScan() throws Exception {
    Path cache = temp.resolve("cache");
    try (URLClassLoader host = hostLoader();
        var plugins =
            DirectoryCatalog.builder(shop.resolve("plugins"))
                .hostLoader(host)
                .cacheFolder(cache)
                .build();
        var container = CompositionContainer.of(plugins)) {
      assertThat(plugins.plugins())
          .hasSize(2)
          .allMatch(plugin -> plugin.state() == PluginState.ACTIVE);
      assertThat(container.getAll(host.loadClass("shop.host.Main"), "label"))
          .map(label -> String.valueOf(((Supplier<?>) label).get()))
          .containsExactly("$2", "only $2");
      assertThat(plugins.parts()).anyMatch(part -> part.name().equals("shop.money.Main$Rates"));
    }
    assertThat(cache).as("where a scan leaves its result").doesNotExist();
  }

  @Test
  void aHostsJarGetsAValidIndexAndNothingElse() throws IOException {
    assertThat(manifestOf("host").getValue("Plugin-Id")).isNull();
    try (JarFile jar = open("host");
        URLClassLoader host = hostLoader()) {
      byte[] bytes = jar.getInputStream(jar.getEntry(PartIndex.PATH)).readAllBytes();
      PartIndex index = PartIndex.read(bytes, Fingerprint.of(jar), host, Origin.of("host"));
      assertThat(index.parts()).map(part -> part.name).containsExactly("shop.host.Main$Till");
      assertThat(new ExternalClasses(host).areAsIn(index)).isTrue();
    }
  }

  @Test
  void allMistakesFailTheBuildTogetherWithClassMemberAndRemedy() {
    assertThat(log)
        .containsPattern("faulty \\.+ FAILURE")
        .contains(
            "5 mistakes in the declarations",
            "[ERROR] shop.faulty.Main$TwoWays (faulty)",
            "mark one with @ImportingConstructor",
            "field names has both @Import and @ImportMany; keep one.",
            "field fixed is static",
            "[illegal-cycle]",
            "shop.faulty.Main.text")
        .doesNotContain("[missing-export]");
    assertThat(jarOf(shop, "faulty")).doesNotExist();
  }

  @Test
  void aMistakeInALibraryIsOnlyAWarning() {
    assertThat(log).contains("[WARNING] shop.money.Main$NotTheAuthorsMistake");
  }

  @Test
  void aClassThatCodeLacksAndAnAnnotationWithoutEffectAreWarnings() {
    assertThat(log)
        .containsPattern("stale \\.+ SUCCESS")
        .contains(
            "[WARNING] dev.mortise.maven.MavenPluginIT (stale)",
            "[unresolved-class] Its code uses",
            "@NonShared on Main has no effect");
  }

  @Test
  void aPluginThatExtendsAnotherGetsNoWarning() {
    int start = log.indexOf("Building offers");
    assertThat(log.substring(start, log.indexOf("Copied it to", start)))
        .contains("Packaged the plug-in")
        .doesNotContain("WARNING");
  }

  @Test
  void aDescriptorThatNoHostWouldAcceptFailsTheBuild() {
    assertThat(log)
        .containsPattern("range \\.+ FAILURE")
        .contains("A host would refuse range-1.0.jar", "[1,");
  }

  @Test
  void packagingTwiceInAnotherPlaceAndTimeZoneGivesTheSameBytes() throws Exception {
    Path again = ShopProject.writeTo(temp.resolve("again"));
    String second = maven.run(again, "Asia/Tokyo", "-pl", "offers", "-am", "package", "package");
    assertThat(second).contains("BUILD SUCCESS");
    for (String module : List.of("host", "prices", "offers")) {
      assertThat(jarOf(again, module)).hasSameBinaryContentAs(jarOf(shop, module));
    }
  }

  private static URLClassLoader hostLoader() throws IOException {
    return new URLClassLoader(
        new URL[] {jarOf(shop, "host").toUri().toURL()}, MavenPluginIT.class.getClassLoader());
  }

  private static Path jarOf(Path project, String module) {
    return project.resolve(module + "/target/" + module + "-1.0.jar");
  }

  private static JarFile open(String module) throws IOException {
    return new JarFile(jarOf(shop, module).toFile());
  }

  private static Attributes manifestOf(String module) throws IOException {
    try (JarFile jar = open(module)) {
      return jar.getManifest().getMainAttributes();
    }
  }

  private static List<String> librariesOf(String module) throws IOException {
    try (JarFile jar = open(module)) {
      return jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".jar")).toList();
    }
  }
}
