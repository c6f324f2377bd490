package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * The README's host, with no logging provider, says on its standard error what to do about each
 * mistake.
 */
class BeginnersMistakesTest {
  private static final String GREET = "public String greet(String name) { return name; }";
  private static final String FRENCH = "public class French implements Greeter { " + GREET;
  private static final String EXPORT = "@Export(Greeter.class) ";
  private static final String SPRING =
      "package org.springframework.stereotype; @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) public @interface Component {}";
  private static final String AUTOWIRED =
      SPRING.replace("stereotype", "beans.factory.annotation").replace("Component", "Autowired");

  @TempDir static Path temp;
  private static PluginJar host;
  private static String classPath;

  private interface Mistake {
    void makeIn(Path plugins) throws IOException;
  }

  @BeforeAll
  static void compileTheReadme() throws IOException {
    List<String> blocks =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../../README.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    host =
        PluginJar.ofSource(
            "package api; " + blocks.get(0),
            """
        package app;
        import api.Greeter; import dev.mortise.*; import dev.mortise.container.*; import dev.mortise.plugin.*;
        import java.nio.file.Path; import java.util.Scanner;
        public class Host { public static void main(String[] args) { %s } }
        """
                .formatted(blocks.get(2)));
    classPath =
        Stream.concat(
                Stream.of(host.writeTo(temp.resolve("host.jar"))),
                Stream.of(
                        Export.class,
                        DirectoryCatalog.class,
                        jakarta.inject.Inject.class,
                        io.github.classgraph.ClassGraph.class,
                        org.slf4j.Logger.class)
                    .map(Jars::locationOf))
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
  }

  private static PluginJar plugin(String source) {
    return PluginJar.ofSource("package fr; import api.Greeter; import dev.mortise.*; " + source)
        .compiledAgainst(host);
  }

  private static Mistake jar(PluginJar plugin) {
    return plugins -> plugin.writeTo(plugins.resolve("french.jar"));
  }

  private static Mistake source(String source) {
    return plugins -> jar(plugin(source)).makeIn(plugins);
  }

  private static DynamicTest mistake(String name, Mistake mistake, String... remedy) {
    return DynamicTest.dynamicTest(
        name, () -> assertThat(errorsOfHost(mistake)).contains(remedy).doesNotContain("SLF4J"));
  }

  private static String errorsOfHost(Mistake mistake) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory(temp, "host");
    mistake.makeIn(Files.createDirectory(folder.resolve("plugins")));
    Path errors = folder.resolve("errors.txt");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                classPath,
                "app.Host")
            .directory(folder.toFile())
            .redirectInput(Files.writeString(folder.resolve("names.txt"), "Ada\nBob\n").toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(errors.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String said = Files.readString(errors);
    assertThat(List.of(said.split("Mortise: ", -1)))
        .as("each problem, once")
        .doesNotHaveDuplicates();
    return said;
  }

  @Test
  void aSoundPluginLeavesStandardErrorEmpty() throws Exception {
    assertThat(errorsOfHost(source(EXPORT + FRENCH + "}"))).isEmpty();
  }

  @TestFactory
  Stream<DynamicTest> eachMistakeIsToldWithItsRemedy() {
    PluginJar library = PluginJar.ofSource("package words; public class Words {}");
    PluginJar base =
        PluginJar.ofSource("package base; public abstract class Polite implements api.Greeter {}")
            .compiledAgainst(host);
    PluginJar sound = plugin(EXPORT + FRENCH + "}");
    return Stream.of(
        mistake(
            "the folder has another name", Files::delete, "plugins", "does not exist", "Create it"),
        mistake(
            "a static export has two names",
            source(
                "public class French { @Export(name = \"a\") @Formal static String word = \"\"; @jakarta.inject.Qualifier @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @interface Formal {} }"),
            "@Formal",
            "an export that has no other name"),
        mistake("no @Export", source(FRENCH + "}"), "french.jar", "no class in it has @Export"),
        mistake(
            "@Export without its contract",
            source("@Export " + FRENCH + "}"),
            "French",
            "add @Export(Greeter.class)"),
        mistake(
            "an export with a name",
            source("@Export(value = Greeter.class, name = \"fr\") " + FRENCH + "}"),
            "exports Greeter \"fr\"",
            "Take the name off"),
        mistake(
            "no implements",
            source(EXPORT + "public class French { " + GREET + "}"),
            "implement it"),
        mistake(
            "a copy of the contract in another package",
            jar(
                PluginJar.ofSource(
                    "package fr; interface Greeter {} @dev.mortise.Export(Greeter.class) class French implements Greeter {}")),
            "exports fr.Greeter, from another package",
            "api.Greeter"),
        mistake(
            "an import that nothing exports",
            source(EXPORT + FRENCH + "French(java.time.Clock clock) {} }"),
            "needs exactly one Clock",
            "make the import Optional"),
        mistake(
            "Kotlin without its library",
            jar(plugin(EXPORT + FRENCH + "}").resource("META-INF/main.kotlin_module", "")),
            "bundle kotlin-stdlib"),
        mistake(
            "two constructors",
            source(EXPORT + FRENCH + "French(int a) {} French(long b) {} }"),
            "mark one with @ImportingConstructor"),
        mistake(
            "an inner class", source("class Outer { " + EXPORT + FRENCH + "} }"), "make it static"),
        mistake(
            "a constructor that throws",
            source(
                EXPORT
                    + FRENCH
                    + "French() { throw new IllegalStateException(\"no licence\"); } }"),
            "Its constructor threw",
            "no licence"),
        mistake(
            "a library that is not bundled",
            jar(
                plugin(EXPORT + FRENCH + "Object words = new words.Words(); }")
                    .compiledAgainst(library)),
            "words.Words",
            "bundle it"),
        mistake(
            "a dependency that is not declared",
            plugins -> {
              base.writeTo(plugins.resolve("base.jar"));
              jar(plugin(EXPORT + "public class French extends base.Polite { " + GREET + "}")
                      .compiledAgainst(base))
                  .makeIn(plugins);
            },
            "name base in Plugin-Dependencies"),
        mistake(
            "a newer Java",
            plugins -> {
              byte[] bytes = sound.entries().get("fr/French.class").clone();
              bytes[7] = 99;
              jar(PluginJar.ofSource().resource("fr/French.class", bytes)).makeIn(plugins);
            },
            "was compiled for Java 55",
            "--release"),
        mistake(
            "sources in place of classes",
            jar(PluginJar.ofSource().resource("fr/French.java", FRENCH)),
            "only sources"),
        mistake(
            "a class file by itself",
            plugins ->
                Files.write(
                    plugins.resolve("French.class"), sound.entries().get("fr/French.class")),
            "pack the classes into a jar"),
        mistake(
            "the build folder, zipped",
            plugins ->
                Files.write(
                    plugins.resolve("french.jar"),
                    Jars.stored(Jars.renamed(sound, name -> "french/target/classes/" + name))),
            "packages at the top"),
        mistake(
            "Spring's @Component",
            jar(
                plugin("@org.springframework.stereotype.Component " + FRENCH + "}")
                    .compiledAgainst(PluginJar.ofSource(SPRING))),
            "Component on French",
            "use @Export"),
        mistake(
            "Spring's @Autowired",
            jar(
                plugin(
                        EXPORT
                            + FRENCH
                            + "@org.springframework.beans.factory.annotation.Autowired PluginContext context; }")
                    .compiledAgainst(PluginJar.ofSource(AUTOWIRED))),
            "field context",
            "use @dev.mortise.Import"),
        mistake(
            "PF4J's @Extension",
            jar(
                plugin("@org.pf4j.Extension " + FRENCH + "}")
                    .compiledAgainst(
                        PluginJar.ofSource(
                            SPRING
                                .replace("springframework.stereotype", "pf4j")
                                .replace("Component", "Extension")))),
            "Extension on French",
            "use @Export"),
        mistake(
            "a shorthand that is not retained",
            source(EXPORT + "@interface Greeting {} @Greeting " + FRENCH + "}"),
            "@Retention(RetentionPolicy.RUNTIME)"));
  }
}
