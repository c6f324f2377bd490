package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Live;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Libraries that never heard of Mortise, unchanged. */
class PublishedJarsTest extends HostFixture {
  private static List<Path> jarsOf(String library) throws IOException {
    try (Stream<Path> files = Files.list(Jars.library(library))) {
      return files.toList();
    }
  }

  @Test
  void h2IsDroppedInRunsAQueryAndIsRemoved() throws Exception {
    start(builder().services(Driver.class).watch());
    Live<Driver> drivers = container.live(Driver.class);
    Path h2 = jarsOf("h2").get(0);
    Path dropped = Files.copy(h2, folder.resolve(h2.getFileName()));
    eventually(() -> assertThat(events).contains("STARTED h2"));
    assertThat(query(drivers.proxy())).isEqualTo(42);
    assertThat(problems()).isEmpty();

    Files.delete(dropped);
    eventually(() -> assertThat(events).contains("STOPPED h2"));
    assertThat(drivers.all()).isEmpty();
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
    assertThat(copiesIn(work)).isEmpty();
  }

  private static int query(Driver driver) throws java.sql.SQLException {
    try (java.sql.Connection connection = driver.connect("jdbc:h2:mem:", new Properties());
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("select 6 * 7")) {
      assertThat(rows.next()).isTrue();
      return rows.getInt(1);
    }
  }

  @Test
  void twoPluginsUseTwoVersionsOfJacksonBesideTheHostsThird() throws IOException {
    for (String version : List.of("2.21.9", "2.22.4")) {
      PluginJar jar =
          Jars.running(
              """
          var mapper = new com.fasterxml.jackson.databind.ObjectMapper();
          return mapper.writeValueAsString(List.of(mapper.version().toString(), mapper.getFactory().version().toString()));
          """,
              "");
      jarsOf("jackson-" + version).forEach(jar::library);
      put("json" + version + ".jar", jar);
    }
    start();
    assertThat(greetings()).containsExactly("[\"2.21.9\",\"2.21.9\"]", "[\"2.22.4\",\"2.22.4\"]");
    assertThat(new com.fasterxml.jackson.databind.ObjectMapper().version()).hasToString("2.23.0");
    assertThat(problems()).isEmpty();
  }
}
