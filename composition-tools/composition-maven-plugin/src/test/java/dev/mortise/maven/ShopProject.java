package dev.mortise.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a Maven project with a host, libraries, sound plug-ins and faulty ones. */
final class ShopProject {
  private static final String API =
      dependency("dev.mortise", "composition-api", Maven.VERSION, "compile");
  private static final String HOST = own("host", "provided");

  private final Path root;
  private final List<String> modules = new ArrayList<>();

  private ShopProject(Path root) {
    this.root = root;
  }

  static Path writeTo(Path root) throws IOException {
    ShopProject project = new ShopProject(root);
    project.soundModules();
    project.faultyModules();
    project.parent();
    return root;
  }

  private void soundModules() throws IOException {
    module(
        "host",
        API,
        mortise("<goal>index</goal>", ""),
        """
        @InheritedExport(name = "label") public interface Main extends java.util.function.Supplier<String> {
          @Export class Till {}
        }""");
    module("digits", "", "", "public class Main { public static String two() { return \"2\"; } }");
    module(
        "money",
        API + own("digits", "runtime"),
        "",
        """
        public class Main {
          public static String format() throws Exception {
            return "$" + Class.forName("shop.digits.Main").getMethod("two").invoke(null);
          }
          @Export public static class Rates {}
          @Export(Runnable.class) public static class NotTheAuthorsMistake {}
        }""");
    module(
        "prices",
        HOST + own("money", "compile"),
        mortise(
            "<goal>check</goal><goal>package</goal>",
            "<pluginRequires>[1,2)</pluginRequires><copyTo>${project.basedir}/../plugins</copyTo>"),
        """
        public class Main implements shop.host.Main {
          public String get() {
            try { return shop.money.Main.format(); } catch (Exception e) { throw new IllegalStateException(e); }
          }
          @Export public static class NeedsTheHost { @Import(name = "run.time") String value; }
        }""");
    module(
        "offers",
        own("host", "compile") + own("prices", "compile"),
        mortise(
            "<goal>package</goal>",
            """
            <pluginId>special-offers</pluginId>
            <pluginVersion>7.1</pluginVersion>
            <pluginDependencies>
              coupons?@[1,2)
            </pluginDependencies>
            <hostProvides><artifact>shop:host</artifact></hostProvides>
            <copyTo>${project.basedir}/../plugins</copyTo>"""),
        """
        public class Main implements shop.host.Main {
          public String get() { return "only " + new shop.prices.Main().get(); }
        }""");
  }

  private void faultyModules() throws IOException {
    // A class that was compiled elsewhere, and uses AssertJ.
    module(
        "stale",
        API,
        mortise("<goal>check</goal>", ""),
        "@NonShared public class Main { /* no Export */ }");
    Path foreign = root.resolve("stale/src/main/resources/dev/mortise/maven/MavenPluginIT.class");
    Files.createDirectories(foreign.getParent());
    Files.copy(Path.of("target/test-classes/dev/mortise/maven/MavenPluginIT.class"), foreign);
    module(
        "faulty",
        API,
        mortise("<goal>check</goal>", ""),
        """
        public class Main {
          @Export public static class TwoWays { TwoWays(int a) {} TwoWays(long b) {} }
          @Export public static class Both { @Import @ImportMany java.util.List<String> names; @Import static Thread fixed; }
          @Export public static class Egg { Egg(Hen hen, Thread fromTheHost) {} }
          @Export public static class Hen { Hen(Egg egg) {} }
          @Export(Runnable.class) static String text = "";
        }""");
    module(
        "range", "", mortise("<goal>package</goal>", "<pluginRequires>[1,</pluginRequires>"), null);
  }

  private void parent() throws IOException {
    Files.writeString(
        root.resolve("pom.xml"),
        """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>shop</groupId><artifactId>shop</artifactId><version>1.0</version>
          <packaging>pom</packaging>
          <properties>
            <maven.compiler.release>17</maven.compiler.release>
            <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
            <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
          </properties>
          <build><plugins>%s</plugins></build>
          <modules><module>%s</module></modules>
        </project>"""
            .formatted(standardPlugins(), String.join("</module><module>", modules)));
  }

  /** The versions that the checkout's own build has fetched, as the run is offline. */
  private static String standardPlugins() throws IOException {
    return Pattern.compile(
            "<artifactId>maven-(resources|compiler|surefire|jar)-plugin</artifactId>\\s*<version>.*?</version>")
        .matcher(Files.readString(Path.of("../../pom.xml")))
        .results()
        .map(plugin -> "<plugin>" + plugin.group() + "</plugin>")
        .collect(Collectors.joining());
  }

  private void module(String name, String dependencies, String plugin, String source)
      throws IOException {
    modules.add(name);
    Path folder = Files.createDirectories(root.resolve(name + "/src/main/java/shop/" + name));
    if (source != null) {
      String imports = source.contains("Export") ? "import dev.mortise.*;" : "";
      Files.writeString(
          folder.resolve("Main.java"), "package shop." + name + ";" + imports + source);
    }
    Files.writeString(
        root.resolve(name + "/pom.xml"),
        """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <parent><groupId>shop</groupId><artifactId>shop</artifactId><version>1.0</version></parent>
          <artifactId>%s</artifactId>
          <dependencies>%s</dependencies>
          <build><plugins>%s</plugins></build>
        </project>"""
            .formatted(name, dependencies, plugin));
  }

  private static String own(String artifact, String scope) {
    return dependency("shop", artifact, "1.0", scope);
  }

  private static String dependency(String group, String artifact, String version, String scope) {
    return """
    <dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version><scope>%s</scope></dependency>"""
        .formatted(group, artifact, version, scope);
  }

  private static String mortise(String goals, String configuration) {
    return """
    <plugin>
      <groupId>dev.mortise</groupId><artifactId>composition-maven-plugin</artifactId><version>%s</version>
      <executions><execution><goals>%s</goals></execution></executions>
      <configuration>%s</configuration>
    </plugin>"""
        .formatted(Maven.VERSION, goals, configuration);
  }
}
