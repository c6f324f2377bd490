package dev.mortise.tests.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.CreationPolicy;
import dev.mortise.Export;
import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.definition.Cardinality;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.model.*;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.*;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Index, cache, bytecode scan and reflection give equal definitions for every form. */
class ReadersAgreeTest {
  @TempDir static Path temp;
  private static PluginJar forms;
  private static Path host;
  private static Path plain;
  private static Path indexed;
  private static Map<String, List<String>> scanned;

  @BeforeAll
  static void scan() throws IOException {
    PluginJar contracts = PluginJar.ofSource(Jars.text("host.java.txt"));
    forms = PluginJar.ofSource(Jars.text("forms.java.txt")).compiledAgainst(contracts);
    host = contracts.writeTo(temp.resolve("host.jar"));
    plain = forms.writeTo(temp.resolve("plain/forms.jar"));
    indexed = Jars.indexed(forms.writeTo(temp.resolve("indexed/forms.jar")), host);
    Jars.Start start = Jars.start(plain, host);
    assertThat(start.scanned()).isTrue();
    scanned = Model.of(start.parts());
  }

  private static void assertAsScanned(List<PartDefinition> parts) {
    assertSame(Model.of(parts), scanned);
  }

  private static void assertSame(
      Map<String, List<String>> actual, Map<String, List<String>> expected) {
    assertThat(actual.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (name, lines) -> assertThat(actual.get(name)).as(name).containsExactlyElementsOf(lines));
  }

  @Test
  void theFixturesCoverEveryConstantThatADeclarationCanGive() {
    String all = scanned.values().toString();
    Map<String, List<? extends Enum<?>>> constants =
        Map.of(
            "cardinality", List.of(Cardinality.values()),
            "wrapper", List.of(PartImport.Wrapper.values()),
            "gathering", List.of(PartImport.Gathering.values()),
            "role", List.of(PartExport.Role.values()),
            "policy", List.of(CreationPolicy.values()),
            "member.kind", List.of(Member.Kind.values()),
            "source",
                List.of(
                    PartImport.Source.EXPORTS,
                    PartImport.Source.DECLARER,
                    PartImport.Source.DECORATED),
            "kind", List.copyOf(EnumSet.range(Part.Kind.CLASS, Part.Kind.PER_CALL)));
    constants.forEach(
        (field, values) ->
            values.forEach(value -> assertThat(all).contains(field + " = " + value)));
    Stream.of(TypeRef.Kind.values()).forEach(kind -> assertThat(all).contains(kind + " "));
  }

  @Test
  void onlyTheMistakenFixturesHaveFaults() {
    assertThat(scanned.keySet()).hasSizeGreaterThan(35).doesNotContain("forms.Hidden");
    assertThat(scanned.keySet())
        .filteredOn(name -> scanned.get(name).toString().contains(".faults[0]"))
        .containsExactly(
            "forms.Abstract",
            "forms.Enclosing",
            "forms.Enclosing$Inner",
            "forms.NotAMacro",
            "forms.Torn",
            "forms.TwoWays");
  }

  @Test
  void theIndexAgrees() throws IOException {
    Jars.Start start = Jars.start(indexed, host);
    assertThat(start.scanned()).isFalse();
    assertAsScanned(start.parts());
  }

  @Test
  void theIndexOfAPackageWithLibrariesAgrees() throws IOException {
    Path packaged = PluginJar.ofClasses().library(indexed).writeTo(temp.resolve("packaged/p.jar"));
    assertThat(Jars.start(packaged, host).scanned()).as("with only a library's index").isTrue();
    Jars.Start start = Jars.start(Jars.indexed(packaged, host), host);
    assertThat(start.scanned()).isFalse();
    assertAsScanned(start.parts());
  }

  @Test
  void aScanOfAPluginThatBundlesTheApiAgrees() throws IOException {
    PluginJar jar = PluginJar.ofProject(Export.class).library(plain);
    Jars.Start start = Jars.start(jar.writeTo(temp.resolve("bundling/p.jar")), host);
    assertThat(start.scanned()).as("read without damage, and so cached").isTrue();
    assertAsScanned(start.parts());
  }

  @Test
  void aScanAgreesWhenTheContractsComeFromAnotherPlugin() throws IOException {
    Path jar =
        PluginJar.ofClasses()
            .library(plain)
            .manifest("Plugin-Dependencies", "host")
            .writeTo(temp.resolve("dependent/p.jar"));
    Files.copy(host, jar.resolveSibling("host.jar"));
    assertAsScanned(Jars.start(jar).parts());
  }

  @Test
  void theCacheAgrees() throws IOException {
    Path cache = temp.resolve("shared cache");
    Jars.partsWithCache(plain, cache, host);
    Path entry;
    try (Stream<Path> files = Files.list(cache)) {
      entry = Files.setLastModifiedTime(files.findFirst().orElseThrow(), FileTime.fromMillis(0));
    }
    assertAsScanned(Jars.partsWithCache(plain, cache, host));
    assertThat(Files.getLastModifiedTime(entry).toMillis()).as("not written again").isZero();
    assertThat(entry).hasBinaryContent(Jars.indexOf(indexed));
  }

  @Test
  void theClassPathAgreesWithAndWithoutAnIndex() throws IOException {
    for (Path jar : List.of(plain, indexed)) {
      try (URLClassLoader loader = Jars.loaderOf(jar, host)) {
        assertAsScanned(ClasspathCatalog.of(loader, "forms").parts());
      }
    }
  }

  @Test
  void reflectionAgrees() throws Exception {
    try (URLClassLoader loader = Jars.loaderOf(plain, host)) {
      List<Class<?>> classes = new ArrayList<>();
      for (String entry : forms.entries().keySet()) {
        if (entry.endsWith(".class")) {
          classes.add(loader.loadClass(entry.replace(".class", "").replace('/', '.')));
        }
      }
      // A TypeCatalog also lists the classes that export nothing, to warn of them.
      List<PartDefinition> parts =
          TypeCatalog.of(classes.toArray(Class<?>[]::new)).parts().stream()
              .filter(part -> !part.exports().isEmpty() || !Part.of(part).faults.isEmpty())
              .toList();
      assertSame(withoutRelease(Model.of(parts)), withoutRelease(scanned));
    }
  }

  /** A loaded class needs no particular Java any more, so reflection records none. */
  private static Map<String, List<String>> withoutRelease(Map<String, List<String>> parts) {
    Map<String, List<String>> result = new TreeMap<>(parts);
    result.replaceAll(
        (name, lines) -> lines.stream().filter(line -> !line.startsWith(".javaRelease")).toList());
    return result;
  }
}
