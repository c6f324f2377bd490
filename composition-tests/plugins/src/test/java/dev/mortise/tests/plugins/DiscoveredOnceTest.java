package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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

  @Test
  void aDriverThatCannotBeLoadedDoesNotStopThePlugin() {
    put("p.jar", Jars.saying("hi").resource("META-INF/services/java.sql.Driver", "gone.Driver"));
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
