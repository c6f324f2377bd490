package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.container.CompositionContainer;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A plug-in with nothing to close can still have code that its unloading would run. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HangingCleanUpTest extends HostFixture {
  private static final String DRIVER =
      """
        class Own implements java.sql.Driver {
          public java.sql.Connection connect(String url, Properties info) { return null; }
          public boolean acceptsURL(String url) { return false; }
          public java.sql.DriverPropertyInfo[] getPropertyInfo(String url, Properties info) { return null; }
          public int getMajorVersion() { return 1; }
          public int getMinorVersion() { return 0; }
          public boolean jdbcCompliant() { return false; }
          public java.util.logging.Logger getParentLogger() { return null; }
        }
        java.sql.DriverManager.registerDriver(new Own(), hang::run);
        """;

  private static final String THREAD =
      """
        new Thread(hang) {
          @Override public ClassLoader getContextClassLoader() { hang.run(); return null; }
        }.start();
        """;

  private static final String GROUP =
      """
      var group = new ThreadGroup("own");
      var locked = new java.util.concurrent.CountDownLatch(1);
      new Thread(group, () -> { synchronized (group) { locked.countDown(); hang.run(); } }).start();
      locked.await();
      """;

  private final CountDownLatch released = new CountDownLatch(1);

  @AfterEach
  void release() {
    released.countDown();
  }

  @SuppressWarnings("unchecked") // the part takes a latch
  private void run(String statements) throws IOException {
    put(
        "p.jar",
        Jars.of(
            """
        @Export(java.util.function.Consumer.class)
        public class Trap implements java.util.function.Consumer<java.util.concurrent.CountDownLatch> {
          public void accept(java.util.concurrent.CountDownLatch released) {
            Runnable hang = () -> { try { released.await(); } catch (InterruptedException e) { throw new IllegalStateException(e); } };
            try { %s } catch (Exception e) { throw new IllegalStateException(e); }
          }
        }
        """
                .formatted(statements)));
    catalog = builder().build();
    container =
        CompositionContainer.builder().catalog(catalog).drainLimit(Duration.ofSeconds(1)).build();
    container.get(Consumer.class).accept(released);
  }

  private void runAndRemove(String statements) throws IOException {
    run(statements);
    remove("p.jar");
    deploy("q.jar", Jars.saying("next"));
  }

  @Test
  void aDriverThatHangsAsItIsDeregisteredIsGivenUpOn() throws IOException {
    runAndRemove(DRIVER);

    assertThat(greeting()).isEqualTo("next");
    assertThat(codes()).contains(ProblemCode.TAKING_LONG);
  }

  @Test
  void aThreadThatHangsWhenItIsAskedForItsContextLoaderStopsNoChangeAndNoReport()
      throws IOException {
    runAndRemove(THREAD);

    assertThat(greeting()).isEqualTo("next");
    assertThat(codes()).contains(ProblemCode.LOADER_RETAINED);
  }

  @Test
  void aDriverIsGivenUpOnWithNoContainerLeftToTimeIt() throws IOException {
    run(DRIVER);
    container.close();

    catalog.disable("p");

    assertThat(catalog.problems())
        .filteredOn(problem -> problem.code() == ProblemCode.TAKING_LONG)
        .singleElement()
        .satisfies(
            problem -> {
              assertThat(problem.subject()).isEqualTo("p.jar");
              assertThat(problem.message()).contains("Unloading it", "deregisterDriver", "Trap");
            });
    assertThat(catalog.problems())
        .map(Problem::message)
        .contains(
            "It has left, but is still loaded. Its code has not returned on mortise-unloader.");
  }

  @Test
  void aLockedThreadGroupStopsNoReportAndNoShutdown() throws IOException, InterruptedException {
    run(GROUP);
    remove("p.jar");

    assertThat(codes()).contains(ProblemCode.LOADER_RETAINED);
    assertThat(catalog.awaitUnloading(Duration.ZERO)).hasSize(1);
    deploy("q.jar", Jars.saying("next"));
    assertThat(greeting()).isEqualTo("next");
    container.close();
    catalog.close();

    assertThat(catalog.plugins()).isEmpty();
  }

  @Test
  void anotherPluginStillStartsItsDriver() throws IOException {
    runAndRemove(DRIVER);

    deploy(
        "q.jar",
        Jars.running(
                """
                try (var open = java.sql.DriverManager.getConnection("jdbc:h2:mem:")) {
                  return open.isValid(0) + " " + java.sql.DriverManager.getDriver("jdbc:h2:mem:").acceptsURL("jdbc:h2:mem:");
                }
                """,
                "")
            .library(Jars.library("h2").toFile().listFiles()[0].toPath()));

    assertThat(greeting()).isEqualTo("true true");
  }
}
