package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.api.Journal;
import dev.mortise.container.CompositionContainer;
import dev.mortise.testkit.PluginJar;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts that nobody asks for. */
class EagerTest extends HostFixture {
  private static PluginJar job(String version, String statements) {
    return Jars.of(
            "@Eager public class Job implements AutoCloseable { Job() { "
                + statements
                + " Journal.LINES.add(\"started "
                + version
                + "\"); } public void close() { Journal.LINES.add(\"closed "
                + version
                + "\"); } }")
        .id("job", version);
  }

  private static PluginJar failing(String version) {
    return job(version, "if (true) throw new IllegalStateException(\"no queue\");");
  }

  @Test
  void oneWithoutAnExportStartsWithItsContainerAndEndsWithItsPlugIn() throws Exception {
    put("job.jar", job("1", ""));
    start();
    assertThat(Journal.LINES).containsExactly("started 1");
    assertThat(codes()).isEmpty();

    remove("job.jar");
    assertThat(Journal.LINES).containsExactly("started 1", "closed 1");
  }

  @Test
  void oneStartsWhenItsImportArrivesAndAfterThat() {
    put(
        "job.jar",
        Jars.of(
            "@Eager public class Job { @ImportingConstructor Job(Greeter greeter) { Journal.LINES.add(greeter.greet()); } }"));
    start();
    assertThat(Journal.LINES).isEmpty();

    deploy("hello.jar", Jars.saying("hello"));
    assertThat(Journal.LINES).containsExactly("hello");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneThatThrowsIsReportedAndTheRestRuns(boolean atStart) {
    if (!atStart) {
      start();
    }
    put("job.jar", failing("1"));
    put("hello.jar", Jars.saying("hello"));
    if (atStart) {
      start();
    }
    catalog.refresh();

    assertThat(problems()).contains("plug.Job", "no queue");
    assertThat(greeting()).isEqualTo("hello");
    assertThat(states()).contains("job 1 (job.jar): ACTIVE");
  }

  @Test
  void anUpdateThatThrowsIsRefused() {
    put("job.jar", job("1", ""));
    start();
    deploy("job.jar", failing("2"));

    assertThat(states()).containsExactly("job 1 (job.jar): ACTIVE", "job 2 (job.jar): REFUSED");
    assertThat(Journal.LINES).containsExactly("started 1");
  }

  @Test
  void anUpdateThatBringsAFailingOneIsRefused() {
    put("job.jar", Jars.greeter("job", "1"));
    start();
    deploy("job.jar", failing("2"));

    assertThat(greeting()).isEqualTo("job 1");
  }

  @Test
  void anUpdateOfOneThatFailedBeforeIsNoWorse() {
    put("job.jar", failing("1"));
    start();
    deploy("job.jar", failing("2"));

    assertThat(states()).containsExactly("job 2 (job.jar): ACTIVE");
  }

  @Test
  void aStrictContainerDoesNotStartWithOneThatThrows() {
    put("job.jar", failing("1"));
    catalog = builder().build();

    assertThatThrownBy(() -> CompositionContainer.builder().catalog(catalog).strict().build())
        .hasMessageContaining("no queue");
  }

  @Test
  void deferredOnesWaitForTheHostAlsoIfTheyArriveMeanwhile() {
    catalog = builder().build();
    container = CompositionContainer.builder().catalog(catalog).deferEagerParts().build();
    deploy("job.jar", job("1", ""));
    assertThat(Journal.LINES).isEmpty();

    container.startEagerParts();
    assertThat(Journal.LINES).containsExactly("started 1");
  }

  @Test
  void oneThatHangsAtTheStartIsInterruptedAtTheLimit() {
    put(
        "job.jar",
        Jars.of(
            "@Eager public class Job { Job() throws Exception { new java.util.concurrent.CountDownLatch(1).await(); } }"));
    catalog = builder().build();
    container =
        CompositionContainer.builder().catalog(catalog).startLimit(Duration.ofMillis(50)).build();

    assertThat(problems()).contains("plug.Job", "InterruptedException");
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void anExportingMemberCanBeEager() {
    put(
        "job.jar",
        Jars.of(
            "public class Jobs { @Eager @Export static String name() { Journal.LINES.add(\"made\"); return \"\"; } }"));
    start();

    assertThat(Journal.LINES).containsExactly("made");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "@Eager @NonShared public class Job {} | one shared instance",
        "@Eager @Scoped(\"request\") public class Job {} | one shared instance",
        "public class Job { @Eager void run() {} } | exports nothing",
        "@Exclusive public class Job {} | never built"
      })
  void whatCannotWorkIsReported(String source, String message) {
    put("job.jar", Jars.of(source));
    start();

    assertThat(problems()).contains("plug.Job", message);
  }
}
