package dev.mortise.tests.errors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Lazy;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.testkit.PluginJar;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Jars;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What needs a jar of its own: rule 3, absent and newer classes, and the promise to load no part.
 */
public class ClassFilesTest extends ContainerTest {
  private static final Jars JARS =
      new Jars(
          ClassFilesTest.class,
          Map.of(
              "api",
              "public interface Api {} public class Base {} public enum Level { HIGH } @MetadataAnnotation @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) public @interface Tag { Level level(); Class<?> type(); }",
              "maker",
              "@Export(api.Api.class) public class Maker implements api.Api {}",
              "user",
              "@Export public record User(api.Api api) {}",
              "heir",
              "@Export(Runnable.class) public class Heir extends api.Base implements Runnable { public void run() {} }",
              "lazy",
"""
@Export(Runnable.class) @api.Tag(level = api.Level.HIGH, type = Other.class)
public class Task implements Runnable { @Import Other other; @ImportMany List<Lazy<api.Api>> all; public void run() {} }
@Export public class Other { @Export static String text = ""; }
@Export public record Rejected(Thread absent) {}
@Intercepts public class Passing implements Interceptor { public Object intercept(Invocation call) { return null; } }
"""));

  @TempDir Path folder;

  private final class Loader extends URLClassLoader {
    final List<String> defined = new CopyOnWriteArrayList<>();

    Loader(String name, PluginJar jar) throws IOException {
      super(
          new URL[] {jar.writeTo(folder.resolve(name)).toUri().toURL()},
          ClassFilesTest.class.getClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      defined.add(name);
      return super.findClass(name);
    }
  }

  private Catalog scan(String jarName, PluginJar jar, String packageName) throws IOException {
    return ClasspathCatalog.of(closedLater(new Loader(jarName, jar)), packageName);
  }

  @Test
  void discoveryBindingReportingAndMetadataLoadNoClass() throws IOException {
    Loader loader = closedLater(new Loader("lazy.jar", JARS.of("api", "maker", "lazy")));
    var container = container(ClasspathCatalog.of(loader, "api", "maker", "lazy"));
    assertThat(container.report().toString()).startsWith("5 parts available, 1 rejected");
    Lazy<Runnable> task = container.getExports(Runnable.class).get(0);
    assertThat(task.metadata().asMap()).isEqualTo(Map.of("level", "HIGH", "type", "lazy.Other"));
    assertThat(loader.defined).isEmpty();
    task.get();
    assertThat(loader.defined)
        .contains("lazy.Task", "lazy.Other")
        .doesNotContain("maker.Maker", "lazy.Rejected");
  }

  @Test
  void sameNamedTypesOfTwoLoadersDoNotMatchAndBothJarsAreNamed() throws IOException {
    var container =
        container(
            scan("maker %+.jar", JARS.of("api", "maker"), "maker"),
            scan("user.jar", JARS.of("api", "user"), "user"));
    assertThat(container.report().problems())
        .singleElement()
        .hasToString(
"""
user.User (user.jar)
  [missing-export] User(Api api) needs exactly one Api; nothing that is exported matches.
  Near miss: Maker (maker %+.jar) exports another class of that name: its api.Api is from maker %+.jar, the wanted one from user.jar. Have one of them provide it to the other.""");
  }

  @Test
  void missingClass() throws IOException {
    assertThat(container(scan("heir.jar", JARS.of("heir"), "heir")).report().problems())
        .singleElement()
        .hasToString(
"""
heir.Heir (heir.jar)
  [missing-class] Heir has the supertype api.Base, a class that is absent; bundle it, or have the host provide it.""");
  }

  @Test
  void newerJava() throws IOException {
    PluginJar jar = JARS.of("api", "maker");
    byte[] bytes = jar.entries().get("maker/Maker.class");
    int lowByteOfMajorVersion = 7;
    bytes[lowByteOfMajorVersion] = 44 + 70;
    assertThat(
            container(scan("new.jar", jar.resource("maker/Maker.class", bytes), "maker"))
                .report()
                .problems())
        .singleElement()
        .hasToString(
"""
maker.Maker (new.jar)
  [newer-java] Maker was compiled for Java 70, but this is Java %d.""",
            Runtime.version().feature());
  }
}
