package dev.mortise.tests.plugins;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.acme.library.Money;
import dev.mortise.internal.descriptor.Versions;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.artifact.versioning.ComparableVersion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Where id and version come from, and descriptors as people save them. */
class DescriptorTest extends HostFixture {
  private static final String POM = "META-INF/maven/org.other/from-pom/pom.properties";
  private static final String MANIFEST =
      "Manifest-Version: 1.0\nPlugin-Id: café\nPlugin-Version: 1.2\nPlugin-Dependencies: base@[1,2), extra?\n";
  private static final String PROPERTIES =
      "plugin.id=café\nplugin.version=1.2\nplugin.dependencies=base@[1,2), extra?\n";

  @Test
  void theManifestComesBeforePropertiesThenThePomThenTheFileName() {
    PluginJar jar = Jars.saying("hi");
    start();
    deploy("file-4.jar", jar);
    assertThat(states()).containsExactly("file 4 (file-4.jar): ACTIVE");
    deploy("file-4.jar", jar.resource(POM, "artifactId=from-pom\nversion=3"));
    assertThat(states()).containsExactly("from-pom 3 (file-4.jar): ACTIVE");
    deploy(
        "file-4.jar", jar.resource("plugin.properties", "plugin.id=properties\nplugin.version=2"));
    assertThat(states()).containsExactly("properties 2 (file-4.jar): ACTIVE");
    deploy("file-4.jar", jar.id("manifest", "1"));
    assertThat(states()).containsExactly("manifest 1 (file-4.jar): ACTIVE");
  }

  @ParameterizedTest
  @CsvSource({
    "shop-2.1.jar,shop,2.1",
    "my-shop-1.0-SNAPSHOT.zip,my-shop,1.0-SNAPSHOT",
    "viewer-3d.jar,viewer-3d,''",
    "shop-v2.jar,shop,2",
    "h2-2.3.jar,h2,2.3"
  })
  void aFileNameGivesIdAndVersion(String file, String id, String version) {
    put(file, Jars.saying("hi"));
    start();
    assertThat(catalog.plugins())
        .extracting(PluginInfo::id, PluginInfo::version)
        .containsExactly(tuple(id, version));
  }

  @Test
  void twoPluginsDoNotTakeTheIdOfALibraryThatBothShade() {
    for (String name : List.of("a", "b")) {
      put(
          name + ".jar",
          Jars.saying(name)
              .classes(Money.class)
              .resource(
                  "META-INF/maven/com.acme/money/pom.properties", "artifactId=money\nversion=9"));
    }
    start();
    assertThat(states()).containsExactly("a (a.jar): ACTIVE", "b (b.jar): ACTIVE");
  }

  static Stream<Arguments> savedForms() {
    Map<String, Function<String, byte[]>> forms = new LinkedHashMap<>();
    forms.put("clean", text -> text.getBytes(UTF_8));
    forms.put("BOM", text -> ("\ufeff" + text).getBytes(UTF_8));
    forms.put("CRLF", text -> text.replace("\n", "\r\n").getBytes(UTF_8));
    forms.put("CR", text -> text.replace("\n", "\r").getBytes(UTF_8));
    forms.put("no final newline", text -> text.strip().getBytes(UTF_8));
    forms.put("trailing spaces", text -> text.replace("\n", " \t\u00a0\n").getBytes(UTF_8));
    forms.put("indented", text -> (text + "Built-By: me").indent(2).getBytes(UTF_8));
    forms.put(
        "spaces at the separator", text -> text.replaceAll("([:=])", "  $1  ").getBytes(UTF_8));
    forms.put("no space at the separator", text -> text.replace(": ", ":").getBytes(UTF_8));
    forms.put("blank lines", text -> ("\n" + text.replace("\n", "\n\n")).getBytes(UTF_8));
    forms.put("other case", text -> text.replaceAll("[Pp]lugin", "PLUGIN").getBytes(UTF_8));
    forms.put("quoted", text -> text.replace("café", "\"café\"").getBytes(UTF_8));
    forms.put("decomposed accents", text -> text.replace("é", "e\u0301").getBytes(UTF_8));
    forms.put("Latin-1", text -> text.getBytes(ISO_8859_1));
    forms.put("Latin-1 after a BOM", text -> ("ï»¿" + text).getBytes(ISO_8859_1));
    forms.put(
        "a stray byte in a comment",
        text -> ("# \u00ff\n" + new String(text.getBytes(UTF_8), ISO_8859_1)).getBytes(ISO_8859_1));
    forms.put("UTF-16", text -> text.getBytes(StandardCharsets.UTF_16));
    forms.put("UTF-16LE", text -> ("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE));
    forms.put("UTF-16LE with no BOM", text -> text.getBytes(StandardCharsets.UTF_16LE));
    return forms.entrySet().stream().map(form -> Arguments.of(form.getKey(), form.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("savedForms")
  void aDescriptorReadsAsACleanOneHoweverItWasSaved(String form, Function<String, byte[]> save) {
    start();
    for (String entry : List.of(JarFile.MANIFEST_NAME, "plugin.properties")) {
      for (String text : List.of(MANIFEST, PROPERTIES)) {
        deploy("p.jar", Jars.saying("hi").resource(entry, save.apply(text)));
        assertThat(states())
            .as("%s in %s", form, entry)
            .containsExactly("café 1.2 (p.jar): WAITING");
        assertThat(problems())
            .endsWith("It needs the plug-in base in version [1,2), which is not there.");
      }
    }
  }

  @Test
  void aManifestFoldedInsideACharacterIsJoinedFirst() {
    put(
        "p.jar",
        Jars.saying("hi")
            .resource(
                JarFile.MANIFEST_NAME,
                "Plugin-Id: caf\u00c3\r\n \u00a9s\r\n".getBytes(ISO_8859_1)));
    start();
    assertThat(states()).containsExactly("cafés (p.jar): ACTIVE");
  }

  @Test
  void theManifestsNameMayBeInAnyCase() throws IOException {
    Map<String, byte[]> entries = Jars.renamed(Jars.saying("hi"), name -> name);
    entries.put("meta-inf/Manifest.mf", "Plugin-Id: named".getBytes(UTF_8));
    put("p.jar", Jars.stored(entries));
    start();
    assertThat(states()).containsExactly("named (p.jar): ACTIVE");
  }

  @Test
  void versionsAreOrderedAsMavenOrdersThem() {
    String[] pieces = {
      "0",
      "1",
      "2",
      "10",
      "007",
      "99999999999999999999",
      ".",
      ".",
      ".",
      "-",
      "-",
      "a",
      "b",
      "m",
      "alpha",
      "beta",
      "RC",
      "cr",
      "SNAPSHOT",
      "ga",
      "Final",
      "release",
      "sp",
      "jre",
      "x",
      "+",
      "_",
      " "
    };
    Random random = new Random(4);
    List<String> versions = new ArrayList<>(List.of(""));
    while (versions.size() < 700) {
      versions.add(
          random
              .ints(1 + random.nextInt(7), 0, pieces.length)
              .mapToObj(i -> pieces[i])
              .collect(Collectors.joining("", random.nextBoolean() ? "1." : "", "")));
    }
    List<ComparableVersion> maven = versions.stream().map(ComparableVersion::new).toList();
    List<String> disagreements = new ArrayList<>();
    for (int a = 0; a < versions.size(); a++) {
      for (int b = 0; b < a; b++) {
        if (Integer.signum(Versions.compare(versions.get(a), versions.get(b)))
            != Integer.signum(maven.get(a).compareTo(maven.get(b)))) {
          disagreements.add(versions.get(a) + " <> " + versions.get(b));
        }
      }
    }
    assertThat(disagreements.stream().limit(20)).isEmpty();
  }
}
