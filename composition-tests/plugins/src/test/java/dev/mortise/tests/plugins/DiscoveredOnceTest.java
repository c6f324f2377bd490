package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.api.Journal;
import dev.mortise.testkit.PluginJar;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the JVM looks for once, or gives to one loader, is there for each version of a plug-in. */
class DiscoveredOnceTest extends HostFixture {
  /** Any small library will do, so one of the JDK's stands in for a vendor's. */
  private static final Path NATIVE =
      Path.of(System.getProperty("java.home"), "lib", System.mapLibraryName("prefs"));

  @Test
  void eachVersionFindsItsBundledDriver() throws Exception {
    java.sql.DriverManager.getDrivers();
    PluginJar jar =
        Jars.running(
                "return \"\" + (java.sql.DriverManager.getDriver(\"jdbc:h2:mem:\").getClass().getClassLoader() == getClass().getClassLoader());",
                "")
            .library(Jars.library("h2").toFile().listFiles()[0].toPath());
    start();

    for (String version : List.of("1", "2")) {
      deploy("p.jar", jar.id("p", version));
      assertThat(greeting()).isEqualTo("true");
    }
    remove("p.jar");
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
  }

  private static PluginJar withDriver(String greeter, String initializer) {
    return Jars.running(
            greeter,
            """
        public class Own implements java.sql.Driver {
          static { try { %s java.sql.DriverManager.registerDriver(new Own()); } catch (Exception e) { throw new IllegalStateException(e); } }
          public boolean acceptsURL(String url) { return url.equals("jdbc:own"); }
          public java.sql.Connection connect(String url, Properties info) { return null; }
          public java.sql.DriverPropertyInfo[] getPropertyInfo(String url, Properties info) { return null; }
          public int getMajorVersion() { return 1; }
          public int getMinorVersion() { return 0; }
          public boolean jdbcCompliant() { return false; }
          public java.util.logging.Logger getParentLogger() { return null; }
        }
        """
                .formatted(initializer))
        .resource("META-INF/services/java.sql.Driver", "plug.Own");
  }

  @Test
  void aDriverIsNotStartedBeforeThePluginAsksForOne() throws Exception {
    put(
        "p.jar",
        withDriver(
            "Journal.LINES.add(\"configured\"); return java.sql.DriverManager.getDriver(\"jdbc:own\").getClass().getName();",
            "Journal.LINES.add(\"started\");"));
    start();

    assertThat(greeting()).isEqualTo("plug.Own");
    assertThat(Journal.LINES).containsExactly("configured", "started");
    remove("p.jar");
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
  }

  @Test
  void aDriverThatIsLoadedByNameRegistersBeforeOneThatNeedsIt() {
    put(
        "p.jar",
        withDriver(
                "Class.forName(\"org.h2.Driver\"); Class.forName(\"plug.Own\"); return \"\" + java.sql.DriverManager.getDriver(\"jdbc:own\").acceptsURL(\"jdbc:own\");",
                "Class.forName(\"org.h2.Driver\"); java.sql.DriverManager.getDriver(\"jdbc:h2:mem:\");")
            .library(Jars.library("h2").toFile().listFiles()[0].toPath()));
    start();

    assertThat(greeting()).isEqualTo("true");
  }

  @Test
  void aSecondThreadWaitsForADriverThatIsStarting() {
    String second =
        """
        java.sql.DriverManager.getLoginTimeout();
        Thread other = new Thread(Second.ASK);
        other.start();
        org.awaitility.Awaitility.await().pollInSameThread().until(new Second(other));
        """;
    put(
        "p.jar",
        withDriver(
                "java.sql.DriverManager.getDriver(\"jdbc:own\"); return Second.ASK.get();", second)
            .source(
                Jars.unit(
                    "plug",
                    """
                record Second(Thread thread) implements java.util.concurrent.Callable<Boolean> {
                  static final java.util.concurrent.FutureTask<String> ASK =
                      new java.util.concurrent.FutureTask<>(() -> "" + java.sql.DriverManager.getDriver("jdbc:own").acceptsURL("jdbc:own"));
                  public Boolean call() { return ASK.isDone() || thread.getState() == Thread.State.BLOCKED && thread.getStackTrace()[0].getMethodName().equals("startOrWait"); }
                }
                """)));
    start();

    assertThat(greeting()).isEqualTo("true");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aNativeLibraryForAnotherMachineIsPassedOver() {
    put(
        "p.jar",
        Jars.running("System.loadLibrary(\"foreign\"); return \"\";", "")
            .resource(
                "lib/SunOS/" + System.getProperty("os.arch") + "/libforeign.so",
                "for another system")
            .resource("lib/linux-sparc/libforeign.so", "for another processor"));
    start();

    assertThatThrownBy(this::greeting).hasMessageStartingWith("no foreign in java.library.path");
  }

  @Test
  void aDriverThatCannotBeLoadedDoesNotStopThePlugin() {
    put(
        "p.jar",
        Jars.running("java.sql.DriverManager.getDrivers(); return \"hi\";", "")
            .resource("META-INF/services/java.sql.Driver", "gone.Driver"));
    start();

    assertThat(greeting()).isEqualTo("hi");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lib/", "lib/ARCH/"})
  @EnabledOnOs(OS.LINUX)
  void eachVersionLoadsItsNativeLibraryAndLeavesNoCopy(String place) throws Exception {
    PluginJar jar =
        Jars.of(
                "@Export(Greeter.class) public class Device implements Greeter { static { System.loadLibrary(\"device\"); } public String greet() { return \"loaded\"; } }")
            .resource(
                place.replace("ARCH", "linux-" + System.getProperty("os.arch")) + "libdevice.so",
                Files.readAllBytes(NATIVE))
            .resource("lib/sparc/libdevice.so", "for another processor");
    start();

    for (String version : List.of("1", "2")) {
      deploy("p.jar", jar.id("p", version));
      assertThat(greeting()).isEqualTo("loaded");
    }
    catalog.disable("p");
    catalog.enable("p");
    assertThat(greeting()).isEqualTo("loaded");
    remove("p.jar");
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
    try (Stream<Path> files = Files.walk(work)) {
      assertThat(files).noneMatch(file -> file.toString().endsWith(".so"));
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLibraryAtAFixedPathGetsTheRemedyInACallAndInAConstructor() throws Exception {
    String load = "System.load(\"" + Files.copy(NATIVE, temp.resolve("libfixed.so")) + "\");";
    put("a.jar", Jars.of("@Eager class First { First() { " + load + " } }"));
    put("b.jar", Jars.running(load + " return \"\";", ""));
    start();
    deploy("c.jar", Jars.of("@Eager class Third { static { " + load + " } }"));

    assertThatThrownBy(this::greeting)
        .isInstanceOf(UnsatisfiedLinkError.class)
        .hasMessageContainingAll("libfixed.so", "lib/ folder", "System.loadLibrary");
    assertThat(problems()).contains("Third", "lib/ folder", "System.loadLibrary");
  }
}
