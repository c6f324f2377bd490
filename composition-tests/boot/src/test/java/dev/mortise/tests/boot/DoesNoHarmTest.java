package dev.mortise.tests.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplicationAotProcessor;
import org.springframework.boot.SpringBootVersion;

/** An application is the same with the bridge as without. */
class DoesNoHarmTest {
  @TempDir Path folder;

  @Test
  void theBootVersionIsTheOneThatTheBuildNames() {
    assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("expected.boot"));
  }

  private static void assertSame(List<String> without, List<String> with, String greetings) {
    assertThat(without).contains("created prices ").doesNotContain("created neverAskedFor ");
    List<String> rest = new ArrayList<>(with);
    assertThat(rest.remove("bridged " + greetings)).as("the bridge was there").isTrue();
    assertIterableEquals(without, rest);
  }

  private String withAPlugIn() {
    Host.jar(
            "@Export(Greeter.class) public class Hello implements Greeter { @Import ApplicationEventPublisher events; public Object greet() { return \"hello\"; } }")
        .writeTo(folder.resolve("plugins/hello.jar"));
    return "--mortise.plugins.directory=" + folder.resolve("plugins");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--spring.main.web-application-type=none",
        "--starters=",
        "--starters=jpa",
        "--starters=security",
        "--starters=jpa,security,actuator,validation",
        "--starters=jpa,security,actuator --spring.main.lazy-initialization=true"
      })
  void beansInjectionsOrderAndWarningsAreTheSame(String arguments) {
    // Some warnings come once in a JVM.
    Observation.of((arguments + " --mortise.enabled=false").split(" "));
    List<String> without = Observation.of((arguments + " --mortise.enabled=false").split(" "));

    assertSame(without, Observation.of(arguments.split(" ")), "[]");
    assertSame(without, Observation.of((arguments + " " + withAPlugIn()).split(" ")), "[hello]");
  }

  @Test
  void andSoTheyAreAfterProcessingAheadOfTime() throws Exception {
    List<String> without = aheadOfTime("without", "--mortise.enabled=false");

    assertThat(without).contains("prices 1 EUR, 1 EUR");
    assertSame(without, aheadOfTime("empty", "--mortise.enabled=true"), "[]");
    assertSame(without, aheadOfTime("plug-in", withAPlugIn()), "[hello]");
  }

  private List<String> aheadOfTime(String name, String argument) throws Exception {
    Path sources = folder.resolve(name + "/sources");
    Path classes = folder.resolve(name + "/classes");
    Path result = folder.resolve(name + "/result");
    String classPath = classes + File.pathSeparator + System.getProperty("java.class.path");
    String main = Observation.class.getName();
    Files.createDirectories(classes);
    java(
        classPath,
        SpringApplicationAotProcessor.class.getName(),
        main,
        "" + sources,
        "" + folder.resolve(name + "/resources"),
        "" + classes,
        "tests",
        "shop",
        argument);
    List<String> compiler =
        new ArrayList<>(
            List.of("-proc:none", "-nowarn", "-cp", classPath, "-d", classes.toString()));
    try (Stream<Path> files = Files.walk(sources)) {
      files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(compiler::add);
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, compiler.toArray(String[]::new)))
        .isZero();
    java(classPath, "-Dspring.aot.enabled=true", "-Dobservation=" + result, main, argument);
    return withPropertiesLast(Files.readAllLines(result));
  }

  /**
   * Boot registers the classes that one {@code @EnableConfigurationProperties} names in the order
   * of their identity hashes, which differs from one JVM to the next.
   */
  private static List<String> withPropertiesLast(List<String> lines) {
    Predicate<String> isAboutProperties =
        Pattern.compile("\\w+ \\S+-org\\.springframework\\.").asPredicate();
    return Stream.concat(
            lines.stream().filter(isAboutProperties.negate()),
            lines.stream().filter(isAboutProperties).sorted())
        .toList();
  }

  private void java(String classPath, String... arguments) throws Exception {
    Path output = folder.resolve("output");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                classPath));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      await().atMost(Duration.ofMinutes(3)).until(() -> !process.isAlive());
      assertThat(process.exitValue()).as(Files.readString(output)).isZero();
    } finally {
      process.destroyForcibly();
    }
  }
}
