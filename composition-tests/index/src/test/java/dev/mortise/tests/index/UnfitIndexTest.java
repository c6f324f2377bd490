package dev.mortise.tests.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.index.IndexFile;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.report.Origin;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An index that cannot be trusted is ignored, and the jar is scanned. */
class UnfitIndexTest {
  private static final String A = "package p; @dev.mortise.Export public class A {}";
  private static final String B = "package p; @dev.mortise.Export public class B {}";

  @TempDir Path temp;
  private Path jar;
  private byte[] indexOfA;

  @BeforeEach
  void indexA() throws IOException {
    jar = temp.resolve("plugins/p.jar");
    indexOfA = Jars.indexOf(Jars.indexed(PluginJar.ofSource(A).writeTo(jar)));
  }

  private void assertScanFinds(String... names) throws IOException {
    Jars.Start start = Jars.start(jar);
    assertThat(start.scanned()).isTrue();
    assertThat(start.names()).containsExactly(names);
    assertThat(onClassPath(jar)).map(PartDefinition::name).containsExactly(names);
  }

  private static List<PartDefinition> onClassPath(Path... entries) throws IOException {
    try (URLClassLoader loader = Jars.loaderOf(entries)) {
      return ClasspathCatalog.of(loader, "p").parts();
    }
  }

  @Test
  void aClassHasChanged() throws IOException {
    PluginJar.ofSource("package p; public class A {}")
        .resource(PartIndex.PATH, indexOfA)
        .writeTo(jar);
    assertScanFinds();
  }

  @Test
  void shadingKeptOneOfTwoIndexes() throws IOException {
    PluginJar.ofSource(A, B).resource(PartIndex.PATH, indexOfA).writeTo(jar);
    assertScanFinds("p.A", "p.B");
  }

  @Test
  void shadingJoinedTwoIndexes() throws IOException {
    byte[] indexOfB = Jars.indexOf(Jars.indexed(PluginJar.ofSource(B).writeTo(jar)));
    byte[] both =
        ByteBuffer.allocate(indexOfA.length + indexOfB.length).put(indexOfA).put(indexOfB).array();
    PluginJar.ofSource(A, B).resource(PartIndex.PATH, both).writeTo(jar);
    assertScanFinds("p.A", "p.B");
  }

  @Test
  void itIsCutShortEmptyOrAltered() throws IOException {
    byte[] altered = indexOfA.clone();
    altered[20] ^= 1;
    for (byte[] damaged : List.of(Arrays.copyOf(indexOfA, 30), new byte[0], altered)) {
      IndexFile.store(damaged, jar);
      assertScanFinds("p.A");
    }
  }

  @Test
  void itComesFromANewerRelease() throws IOException {
    IndexFile.store(resealed(indexOfA.clone()), jar);
    assertThat(Jars.start(jar).scanned()).as("merely resealed").isFalse();
    IndexFile.store(
        resealed(ByteBuffer.wrap(indexOfA).putInt(4, PartIndex.VERSION + 1).array()), jar);
    assertScanFinds("p.A");
  }

  @Test
  void aChangedResourceDoesNotMakeItStale() throws IOException {
    PluginJar.ofSource(A)
        .id("p", "2")
        .resource("a.txt", "new")
        .resource(PartIndex.PATH, indexOfA)
        .writeTo(jar);
    assertThat(Jars.start(jar).scanned()).isFalse();
  }

  @Test
  void noDamageMakesTheReaderThrowEvenUnderAValidChecksum() throws IOException {
    byte[] sound = Jars.indexOf(Files.write(jar, Jars.resource("version-1/forms.jar")));
    long fingerprint = ByteBuffer.wrap(sound).getLong(8);
    Random random = new Random(7);
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      byte[] bytes = sound.clone();
      bytes[16 + random.nextInt(bytes.length - 20)] = (byte) random.nextInt();
      ClassLoader loader = getClass().getClassLoader();
      refused +=
          PartIndex.read(resealed(bytes), fingerprint, loader, Origin.of("x")) == null ? 1 : 0;
    }
    assertThat(refused).isGreaterThan(100);
  }

  @Test
  void aClassPathSeesNeitherNestedLibrariesNorTheBaseOfAVersionedClass() throws IOException {
    Path library = PluginJar.ofSource(B).writeTo(temp.resolve("b.jar"));
    Jars.indexed(PluginJar.ofSource(A).library(library).writeTo(jar));
    assertThat(onClassPath(jar)).map(PartDefinition::name).containsExactly("p.A");

    byte[] noPart = PluginJar.ofSource("package p; public class A {}").entries().get("p/A.class");
    PluginJar versioned =
        PluginJar.ofSource(A, B).resource("META-INF/versions/11/p/A.class", noPart);
    // As when a class folder is indexed, and the manifest is added with the jar.
    byte[] index = Jars.indexOf(Jars.indexed(versioned.writeTo(jar)));
    versioned.manifest("Multi-Release", "true").resource(PartIndex.PATH, index).writeTo(jar);
    assertScanFinds("p.B");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gains an import            | true  | class Base {} | class Base { @Import String s; }
          loses an import            | true  | class Base { @Import String s; } | class Base {}
          gains an inherited export  | true  | class Base {} | class Base implements I {} @InheritedExport interface I {}
          changes a type argument    | true  | class Base implements I<String> {} @InheritedExport interface I<T> {} \
                                             | class Base implements I<Long> {} @InheritedExport interface I<T> {}
          overrides an injection     | true  | class Base extends Top {} class Top { @Inject void set(Long l) {} } \
                                             | class Base extends Top { void set(Long l) {} } class Top { @Inject void set(Long l) {} }
          disappears                 | true  | class Base {} | class Other {}
          appears                    | true  | class Other {} | class Base {}
          changes only method bodies | false | class Base { long a() { return 1; } void b() {} } \
                                             | class Base { void b() { c(); } long a() { return 1234567890123L; } private void c() {} }
          gains a default method     | false | class Base implements I {} interface I {} \
                                             | class Base implements I {} interface I { default void more() {} }
          """)
  void theHostsBaseClass(String change, boolean stale, String before, String after)
      throws IOException {
    PluginJar plugin =
        PluginJar.ofSource("package p; @dev.mortise.Export public class A extends h.Base {}")
            .compiledAgainst(host("class Base {}"));
    Path oldHost = host(before).writeTo(temp.resolve("old.jar"));
    Path newHost = host(after).writeTo(temp.resolve("new.jar"));
    Path plain = plugin.writeTo(temp.resolve("plain/p.jar"));
    var expected = Model.of(Jars.start(plain, newHost).parts());
    Path cache = temp.resolve("cache");
    var earlier = Model.of(Jars.partsWithCache(plain, cache, oldHost));
    assertThat(!earlier.equals(expected)).as("the change matters").isEqualTo(stale);

    Jars.Start start = Jars.start(Jars.indexed(plugin.writeTo(jar), oldHost), newHost);
    assertThat(start.scanned()).isEqualTo(stale);
    assertThat(Model.of(start.parts())).isEqualTo(expected);
    assertThat(Model.of(onClassPath(jar, newHost))).isEqualTo(expected);
    assertThat(Model.of(Jars.partsWithCache(plain, cache, newHost))).isEqualTo(expected);
  }

  private static PluginJar host(String types) {
    return PluginJar.ofSource(
        "package h; import dev.mortise.*; import jakarta.inject.*; public " + types);
  }

  private static byte[] resealed(byte[] index) {
    CRC32 crc = new CRC32();
    crc.update(index, 0, index.length - 4);
    return ByteBuffer.wrap(index).putInt(index.length - 4, (int) crc.getValue()).array();
  }
}
