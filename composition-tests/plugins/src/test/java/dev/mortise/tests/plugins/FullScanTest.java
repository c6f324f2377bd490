package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.definition.PartDefinition;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Leaving classes out of the scan changes nothing: a scan of all of them finds the same parts. */
class FullScanTest extends HostFixture {
  private static final int TYPES = 120;

  /** Returns types that extend and annotate earlier ones at random; few name Mortise themselves. */
  private static String randomTypes(Random random) {
    List<String> annotations = new ArrayList<>();
    List<String> interfaces = new ArrayList<>();
    List<String> classes = new ArrayList<>();
    StringBuilder source = new StringBuilder();
    for (int i = 0; i < TYPES; i++) {
      String name = "T" + i;
      String marks = random.nextInt(3) == 0 ? pick(random, annotations, "@") : "";
      boolean direct = random.nextInt(6) == 0;
      switch (random.nextInt(5)) {
        case 0 -> {
          source.append(
              "@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) %s %s public @interface %s {}\n"
                  .formatted(direct || random.nextInt(4) == 0 ? "@Export" : "", marks, name));
          annotations.add(name);
        }
        case 1 -> {
          source.append(
              "%s public interface %s %s {}\n"
                  .formatted(
                      direct ? "@InheritedExport" : "",
                      name,
                      pick(random, interfaces, "extends ")));
          interfaces.add(name);
        }
        default -> {
          String member =
              direct
                  ? List.of(
                          "@Export(name = \"" + name + "\") public String text = \"\";",
                          "@Import public Optional<Long> number;")
                      .get(random.nextInt(2))
                  : "";
          source.append(
              "%s %s public class %s %s %s { %s }\n"
                  .formatted(
                      marks,
                      random.nextInt(12) == 0 ? "@Export" : "",
                      name,
                      pick(random, classes, "extends "),
                      pick(random, interfaces, "implements "),
                      member));
          classes.add(name);
        }
      }
    }
    return source.toString();
  }

  private static String pick(Random random, List<String> names, String prefix) {
    return names.isEmpty() || random.nextBoolean()
        ? ""
        : prefix + names.get(random.nextInt(names.size()));
  }

  private static List<String> describe(List<PartDefinition> parts) {
    return parts.stream()
        .map(part -> part.name() + part.exports() + part.imports())
        .sorted()
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void partsAreTheSameWhereverTheirSupertypesAndAnnotationsLie(int seed) throws Exception {
    Random random = new Random(seed);
    PluginJar all = Jars.in("made", randomTypes(random));
    PluginJar host = PluginJar.ofSource();
    List<PluginJar> jars =
        List.of(PluginJar.ofSource(), PluginJar.ofSource(), PluginJar.ofSource());
    List<String> ofHost = new ArrayList<>();
    // Types name only earlier ones, so the host can have the first.
    for (int i = 0; i < TYPES; i++) {
      String entry = "made/T" + i + ".class";
      (i < TYPES / 5 ? host : jars.get(random.nextInt(3)))
          .resource(entry, all.entries().get(entry));
      ofHost.add(i < TYPES / 5 ? "made.T" + i : "");
    }
    PluginJar plugin =
        jars.get(0)
            .resource("lib/a.jar", jars.get(1).toBytes())
            .resource("lib/b.jar", jars.get(2).toBytes());
    if (seed == 1) {
      Stream.of(Jars.library("jackson-2.22.4").toFile().listFiles())
          .forEach(jar -> plugin.library(jar.toPath()));
    }
    put("p.jar", plugin);

    try (URLClassLoader whole = loaderOf(all.writeTo(temp.resolve("all.jar")));
        URLClassLoader partly = loaderOf(host.writeTo(temp.resolve("host.jar")))) {
      List<PartDefinition> expected = new ArrayList<>(ClasspathCatalog.of(whole, "made").parts());
      expected.removeIf(part -> ofHost.contains(part.name().replaceFirst("(T\\d+).*", "$1")));
      catalog = builder().hostLoader(partly).noCache().build();

      assertThat(describe(catalog.parts())).hasSizeGreaterThan(5).isEqualTo(describe(expected));
    }
  }

  private URLClassLoader loaderOf(Path jar) throws IOException {
    return new URLClassLoader(new URL[] {jar.toUri().toURL()}, getClass().getClassLoader());
  }

  @Test
  void aPartMayLieInThePackageOfTheApi() {
    put("p.jar", Jars.in("dev.mortise", "@Export class Guest {}"));
    start();
    assertThat(catalog.parts())
        .extracting(PartDefinition::name)
        .containsExactly("dev.mortise.Guest");
  }
}
