package dev.mortise.tests.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The whole text of what a plug-in folder reports. Trust, limits and unloading have theirs too. */
class MessagesTest extends HostFixture {
  private void assertReports(String expected) {
    assertThat(problems()).isEqualTo(expected.stripTrailing());
  }

  @Test
  void damagedPlugin() throws IOException {
    put("a.jar", new byte[0]);
    put("b.jar", "<html>404</html>".getBytes(UTF_8));
    put("c.jar", Arrays.copyOf(Jars.saying("hi").toBytes(), 300));
    put("d.jar", Jars.saying("hi").resource("lib/x.jar", "text"));
    put("e.jar", Jars.saying("hi").resource("plug/Other.class", "text"));
    put("f.jar", Jars.saying("hi").manifest("Plugin-Format", "2"));
    put("g.jar", Jars.saying("hi").manifest("Plugin-Requires", "[1"));
    start();
    assertReports(
        """
        a.jar
          [damaged-plugin] It is empty.
        b.jar
          [damaged-plugin] It is not a jar or zip file.
        c.jar
          [damaged-plugin] It is not a whole jar; it may still be being written.
        d.jar
          [damaged-plugin] Its library lib/x.jar is refused. It is not a jar or zip file.
        e.jar
          [damaged-plugin] The class file of plug.Other cannot be read; its other classes are used.
        f.jar
          [damaged-plugin] Its descriptor is of format 2, but this release of Mortise reads format 1.
        g.jar
          [damaged-plugin] Its descriptor has the version range "[1", which is not like 1.2, [1.0,2.0) or >=1.0 & <2.0.
        """);
  }

  @Test
  void unmetDependency() {
    put("a.jar", Jars.dependent("a", "1", "absent@[2,)"));
    put("b.jar", Jars.dependent("b", "1", "a"));
    start();
    assertReports(
        """
        a.jar
          [unmet-dependency] It needs the plug-in absent in version [2,), which is not there.
        b.jar
          [unmet-dependency] It needs the plug-in a, which is waiting.
          Caused by a.jar
            [unmet-dependency] It needs the plug-in absent in version [2,), which is not there.
        """);
  }

  @Test
  void changeRefused() {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    greeting();
    deploy("p.jar", Jars.greeter("p", "broken"));
    assertReports(
        """
        p.jar
          [change-refused] It was refused, and the version before it still serves.
          Caused by plug.Hello (p.jar)
            [activation-failed] Its constructor threw java.lang.IllegalStateException: no licence. The version before it was still open. If both need one port, file or name, mark the part that holds it @Exclusive.
        """);
  }

  @Test
  void shadowedPlugin() {
    put("p-1.9.jar", Jars.saying("old"));
    put("p-1.10.jar", Jars.saying("new"));
    start();
    assertReports("p-1.9.jar\n  [shadowed-plugin] It is not used, as p-1.10.jar holds p 1.10.");
  }

  @Test
  void emptyPluginGivesTheLikelyReasonUnlessAnotherDependsOnIt() throws IOException {
    PluginJar plain = Jars.of("public class Plain {}");
    put("a.jar", plain);
    put("needed.jar", plain);
    put("user.jar", Jars.dependent("user", "1", "needed"));
    put("b.jar", PluginJar.ofSource().resource("plug/Plain.java", ""));
    put("c.zip", Jars.stored(Jars.renamed(Jars.saying("hi"), name -> "c/d/" + name)));
    put("d.jar", plain.resource("META-INF/services/java.sql.Driver", "plug.Plain"));
    put("e.jar", plain.resource("META-INF/extensions.idx", "plug.Plain"));
    start();
    assertReports(
        """
        a.jar
          [empty-plugin] It yields no parts: no class in it has @Export. If it is a library, bundle it in the plug-in that needs it, or name it in that one's Plugin-Dependencies.
        b.jar
          [empty-plugin] It yields no parts: it holds no class files, only sources.
        c.zip
          [empty-plugin] It yields no parts: c/d/plug/Hello.class is not where it is looked for. Jars belong at the top or in lib/, and packages at the top or in classes/.
        d.jar
          [empty-plugin] It yields no parts: it declares the services [java.sql.Driver], which the host takes only if it asks for them with services(...).
        e.jar
          [empty-plugin] It yields no parts: it was written for PF4J; replace @Extension with @Export.
        """);
  }

  @Test
  void bundledApi() {
    put("p.jar", Jars.saying("hi").classes(Greeter.class));
    start();
    assertReports(
        "p.jar\n  [bundled-api] It bundles classes of com.acme.api, but uses the host's. Give those dependencies the scope \"provided\".");
  }

  @Test
  void folderUnreadable() throws IOException {
    put("p.jar", Jars.saying("hi"));
    start();
    deleteTree(folder);
    catalog.refresh();
    assertReports(
        folder + "\n  [folder-unreadable] It does not exist. Its plug-ins stay as they were.");
    Files.createFile(folder);
    catalog.refresh();
    assertReports(
        folder + "\n  [folder-unreadable] It is not a folder. Its plug-ins stay as they were.");
  }
}
