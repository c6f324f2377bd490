package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.internal.scanning.PluginIndexer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Archives as other tools make them. */
class LayoutsTest extends HostFixture {
  private static Map<String, byte[]> at(String name) {
    return Map.of(name, Jars.saying("hi").toBytes());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lib/sub/deeper/a.jar",
        "lib/A.JAR",
        "LIB/a.Jar",
        "p-1/p-1.jar",
        "p-1/lib/sub/a.jar"
      })
  void aJarIsFoundAtAnyDepthBelowLibInAnyCaseAndInATopFolder(String name) throws IOException {
    put("p-1.zip", Jars.stored(at(name)));
    start();

    assertThat(greetings()).containsExactly("hi");
    assertThat(problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"top/", "top/classes/"})
  void aZippedFolderKeepsItsClassesAndItsDescriptorWithAndWithoutAnIndex(String place)
      throws IOException {
    Map<String, byte[]> entries = Jars.renamed(Jars.saying("hi"), name -> place + name);
    entries.put(
        "top/plugin.properties",
        "plugin.id=shop\nplugin.version=2".getBytes(StandardCharsets.UTF_8));
    entries.put("__MACOSX/top/._plugin.properties", new byte[1]);
    Path zip = put("p.zip", Jars.stored(entries));
    start();
    assertThat(states()).containsExactly("shop 2 (p.zip): ACTIVE");
    assertThat(greetings()).containsExactly("hi");

    dev.mortise.internal.index.IndexFile.store(
        PluginIndexer.index(zip, getClass().getClassLoader()), zip);
    catalog.refresh();

    assertThat(events).containsExactly("REPLACED shop");
    assertThat(greetings()).containsExactly("hi");
  }

  @Test
  void aJarWhoseOnlyTopFolderIsAPackageIsNotUnwrapped() throws IOException {
    Map<String, byte[]> entries = Jars.renamed(Jars.running("return \"hi\";", ""), name -> name);
    entries.put("plug/data.jar", new byte[1]);
    entries.put("plug/plugin.properties", "plugin.id=other".getBytes(StandardCharsets.UTF_8));
    put("p.jar", Jars.stored(entries));
    start();

    assertThat(greetings()).containsExactly("hi");
  }

  @Test
  void aDeeperFileThatIsNoJarIsLeftOutAndReported() {
    put("p.jar", Jars.saying("hi").resource("lib/fixtures/broken.jar", "not a zip"));
    start();

    assertThat(greetings()).containsExactly("hi");
    assertThat(problems())
        .contains("[damaged-plugin]", "lib/fixtures/broken.jar", "runs without it");
  }

  @Test
  void aJarDirectlyInLibComesBeforeADeeperOne() throws IOException {
    put(
        "p.zip",
        Jars.stored(
            Map.of(
                "lib/a/a.jar",
                Jars.saying("deeper").toBytes(),
                "lib/z.jar",
                Jars.saying("direct").toBytes())));
    start();

    assertThat(greetings()).containsExactly("direct");
  }
}
