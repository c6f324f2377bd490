package dev.mortise.tests.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mortise.Lazy;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the cases that .NET's MEF answered. {@code -Dmortise.cases=FILE} runs another file of them.
 */
class MefConformanceTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static List<JsonNode> cases;
  private static URLClassLoader loader;

  @BeforeAll
  static void compileTheCases(@TempDir Path folder) throws IOException {
    String other = System.getProperty("mortise.cases");
    try (InputStream in =
        other == null
            ? MefConformanceTest.class.getResourceAsStream("/conformance/mef-cases.jsonl")
            : Files.newInputStream(Path.of(other))) {
      cases = JSON.readerFor(JsonNode.class).<JsonNode>readValues(in).readAll();
    }
    assertThat(cases).isNotEmpty();
    PluginJar jar = PluginJar.ofSource();
    for (JsonNode testCase : cases) {
      testCase.get("parts").forEach(part -> jar.source(CaseSource.of(testCase, part)));
    }
    loader =
        new URLClassLoader(
            new URL[] {jar.writeTo(folder.resolve("cases.jar")).toUri().toURL()},
            MefConformanceTest.class.getClassLoader());
  }

  @AfterAll
  static void closeTheJar() throws IOException {
    loader.close();
  }

  @TestFactory
  Stream<DynamicTest> partsReadFromBytecodeComposeAsInMef() {
    Catalog all = ClasspathCatalog.of(loader, "cases");
    return check(
        (testCase, container) -> {
          String prefix = CaseSource.packageOf(testCase, container) + ".";
          return all.filter(part -> part.name().startsWith(prefix));
        });
  }

  @TestFactory
  Stream<DynamicTest> partsReadByReflectionComposeAsInMef() {
    return check(
        (testCase, container) ->
            TypeCatalog.of(
                testCase
                    .get("parts")
                    .valueStream()
                    .filter(part -> part.get("in").asText().equals(container))
                    .map(part -> classOf(testCase, part))
                    .toArray(Class<?>[]::new)));
  }

  private static Stream<DynamicTest> check(BiFunction<JsonNode, String, Catalog> reader) {
    return cases.stream()
        .map(
            testCase ->
                DynamicTest.dynamicTest(
                    testCase.get("id").asText(),
                    () -> {
                      try (CompositionContainer parent =
                              CompositionContainer.of(reader.apply(testCase, "parent"));
                          CompositionContainer container =
                              CompositionContainer.builder()
                                  .catalog(reader.apply(testCase, "container"))
                                  .parent(parent)
                                  .build()) {
                        assertThat(outcome(testCase, container))
                            .as("%s", container.report())
                            .isEqualTo(testCase.get("expect"));
                      }
                    }));
  }

  private static JsonNode outcome(JsonNode testCase, CompositionContainer container) {
    Map<String, Class<?>> classes = new TreeMap<>();
    testCase
        .get("parts")
        .forEach(part -> classes.put(part.get("name").asText(), classOf(testCase, part)));
    List<String> rejected = new ArrayList<>();
    Map<String, Integer> roots = new TreeMap<>();
    Walk walk = new Walk();
    classes.forEach(
        (name, type) ->
            container
                .find(type)
                .ifPresentOrElse(
                    root -> roots.put(name, walk.number(root)), () -> rejected.add(name)));
    return JSON.valueToTree(Map.of("rejected", rejected, "roots", roots, "objects", walk.objects));
  }

  private static Class<?> classOf(JsonNode testCase, JsonNode part) {
    try {
      return loader.loadClass(CaseSource.className(testCase, part));
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  /** Numbers objects depth first, as the cases' description says. */
  private static final class Walk {
    final List<Map<String, Object>> objects = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();

    int number(Object part) {
      if (numbers.putIfAbsent(part, objects.size()) == null) {
        List<List<Integer>> imports = new ArrayList<>();
        objects.add(Map.of("part", part.getClass().getSimpleName(), "imports", imports));
        for (Object received : ((CasePart) part).imports()) {
          imports.add(valuesOf(received).stream().map(this::number).toList());
        }
      }
      return numbers.get(part);
    }

    private static List<?> valuesOf(Object received) {
      Stream<?> values =
          received instanceof List<?> many
              ? many.stream()
              : received instanceof Optional<?> optional ? optional.stream() : Stream.of(received);
      return values
          .<Object>map(value -> value instanceof Lazy<?> lazy ? lazy.get() : value)
          .sorted(Comparator.comparing(value -> value.getClass().getSimpleName()))
          .toList();
    }
  }
}
