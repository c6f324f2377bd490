package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexTest {
  @TempDir Path temp;
  private Shop shop;

  @BeforeEach
  void writeTheShop() {
    shop = Shop.in(temp);
  }

  private boolean isScanned(Path plugin) throws IOException {
    Path cache = Files.createTempDirectory(temp, "cache").resolve("new");
    try (URLClassLoader host = new URLClassLoader(new URL[] {shop.host().toUri().toURL()});
        var catalog =
            DirectoryCatalog.builder(plugin.getParent())
                .hostLoader(host)
                .cacheFolder(cache)
                .build()) {
      assertThat(catalog.parts()).hasSize(2);
      return Files.exists(cache);
    }
  }

  @Test
  void anIndexedJarNeedsNoScanAndIndexingAgainChangesNothing() throws IOException {
    Path jar = Shop.PAGES.writeTo(temp.resolve("alone/pages.jar"));
    assertThat(isScanned(jar)).isTrue();
    assertThat(Run.of("index", jar, "--host", shop.host()).exiting(0))
        .isEqualTo("Indexed 2 parts in " + jar + "\n");
    assertThat(isScanned(jar)).isFalse();
    byte[] once = Files.readAllBytes(jar);
    Run.of("index", jar, "--host", shop.host()).exiting(0);
    assertThat(jar).hasBinaryContent(once);
    assertThat(jar.getParent().toFile().list()).containsExactly("pages.jar");
  }

  @Test
  void aClassFolderIsIndexed() throws IOException {
    Path classes = temp.resolve("alone/classes");
    for (Map.Entry<String, byte[]> entry : Shop.PAGES.entries().entrySet()) {
      Files.createDirectories(classes.resolve(entry.getKey()).getParent());
      Files.write(classes.resolve(entry.getKey()), entry.getValue());
    }
    assertThat(Run.of("index", classes, "--json", "--host", shop.host()).json("parts"))
        .isEqualTo("[\"pages.About\",\"pages.Checkout\"]");
    assertThat(isScanned(classes)).isFalse();
  }

  @Test
  void anIndexMadeWithoutTheHostSaysSoAndMisleadsNoHost() throws IOException {
    Path jar =
        Shop.plugin("two", "class A implements Page {} class B implements Page {}")
            .writeTo(temp.resolve("alone/two.jar"));
    assertThat(Run.of("index", jar).out()).contains("--host: shop.Page");
    assertThat(isScanned(jar)).isTrue();
  }

  @Test
  void aFolderOfPluginsIsAWrongCallAndIsLeftAsItIs() {
    Path folder = Shop.PAGES.writeTo(temp.resolve("many/pages.jar")).getParent();
    Run run = Run.of("index", folder);
    run.exiting(2);
    assertThat(run.err()).contains("many is a folder of plug-ins");
    assertThat(folder.toFile().list()).containsExactly("pages.jar");
  }

  @Test
  void aFaultyDeclarationIsReported() {
    Path jar = shop.add("bad.jar", Shop.plugin("bad", "@Export abstract class Vague {}"));
    assertThat(Run.of("index", jar).exiting(1)).contains("bad.Vague", "[no-constructor]");
  }

  @Test
  void aSignedOrDamagedJarIsLeftAsItIs() throws IOException {
    PluginJar signed = PluginJar.ofClasses().resource("META-INF/ACME.SF", "");
    Path jar = shop.add("signed.jar", signed);
    Run run = Run.of("index", jar);
    run.exiting(1);
    assertThat(run.err()).contains("signed.jar", "sign afterwards");
    assertThat(jar).hasBinaryContent(signed.toBytes());
    Run.of("index", Files.writeString(jar, "no zip")).exiting(1);
    assertThat(jar).hasContent("no zip");
  }
}
