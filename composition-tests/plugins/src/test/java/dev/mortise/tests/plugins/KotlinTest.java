package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.scanning.PluginIndexer;
import dev.mortise.report.Origin;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts as Kotlin's compiler writes them. The sources are in {@code src/test/kotlin-forms}. */
class KotlinTest {
  private static URLClassLoader loader;
  private static Path classes;

  @BeforeAll
  static void loadKotlin() throws IOException {
    classes = Jars.library("kotlin-forms").resolve("classes");
    List<URL> path = new ArrayList<>(List.of(classes.toUri().toURL()));
    for (String folder : List.of("kotlin", "kotlin-forms")) {
      for (File jar :
          Jars.library(folder).toFile().listFiles((parent, name) -> name.endsWith(".jar"))) {
        path.add(jar.toURI().toURL());
      }
    }
    loader = new URLClassLoader(path.toArray(URL[]::new), KotlinTest.class.getClassLoader());
  }

  @AfterAll
  static void closeLoader() throws IOException {
    loader.close();
  }

  @TestFactory
  Stream<DynamicTest> eachFormIsWiredAlikeByReflectionByAScanAndFromAnIndex() throws IOException {
    Catalog scanned = ClasspathCatalog.of(loader, "forms");
    List<Part> indexed =
        PartIndex.ownResult(PluginIndexer.index(classes, loader), loader, Origin.of("index"))
            .parts();
    List<DynamicTest> tests = new ArrayList<>();
    for (String trial :
        List.of(
            "ConstructorProperties",
            "Properties",
            "OptionalParameters",
            "ADefaultBreaksACycle",
            "Objects",
            "Companions",
            "RepeatedMetadata",
            "WhatHasNoEffect")) {
      String name = "forms." + trial;
      Predicate<PartDefinition> nested =
          part -> part.name().startsWith(name + "$") || part.name().equals("forms.Given");
      Catalog stored = () -> List.copyOf(indexed);
      tests.add(
          DynamicTest.dynamicTest(trial + " by reflection", () -> run(name, reflected(name))));
      tests.add(
          DynamicTest.dynamicTest(trial + " by a scan", () -> run(name, scanned.filter(nested))));
      tests.add(
          DynamicTest.dynamicTest(
              trial + " from an index", () -> run(name, stored.filter(nested))));
    }
    return tests.stream();
  }

  private static Catalog reflected(String trial) throws ClassNotFoundException {
    List<Class<?>> types = new ArrayList<>(List.of(loader.loadClass(trial).getDeclaredClasses()));
    for (Class<?> type : List.copyOf(types)) {
      types.addAll(List.of(type.getDeclaredClasses()));
    }
    types.add(loader.loadClass("forms.Given"));
    return TypeCatalog.of(types.toArray(Class<?>[]::new));
  }

  @SuppressWarnings("unchecked")
  private static void run(String trial, Catalog catalog) throws ReflectiveOperationException {
    if (trial.endsWith("Objects")) {
      Class<?> one = loader.loadClass("forms.Objects$One");
      one.getMethod("setClosed", boolean.class).invoke(one.getField("INSTANCE").get(null), false);
    }
    try (CompositionContainer container = CompositionContainer.of(catalog)) {
      ((Consumer<CompositionContainer>) loader.loadClass(trial).getConstructor().newInstance())
          .accept(container);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Plain", "Plain cancelled", "PerCall", "Audit", "Cache"})
  @SuppressWarnings("unchecked")
  void aSuspendedCallKeepsWhatItUsesOpenUntilItResumes(String part)
      throws ReflectiveOperationException {
    var scenario =
        (Function<String, List<String>>)
            loader.loadClass("suspending.Scenario").getConstructor().newInstance();
    assertThat(scenario.apply(part)).containsExactly("suspended", "closed");
  }
}
