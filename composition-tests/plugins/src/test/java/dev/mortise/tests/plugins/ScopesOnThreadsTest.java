package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import com.acme.api.Journal;
import dev.mortise.testkit.PluginJar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Threads keep their scopes apart, and a swap and a close find those of all of them. */
class ScopesOnThreadsTest extends HostFixture {
  private static final int THREADS = 20;

  private static PluginJar scoped(String version) {
    return Jars.of(
        """
        @Export(Greeter.class) @Scoped("request") class Visit implements Greeter, AutoCloseable {
          public String greet() { return "%1$s"; }
          public void close() { Journal.LINES.add("closed %1$s"); }
        }
        """
            .formatted(version));
  }

  private List<String> greetInScopesThatStayOpen() {
    List<CompletableFuture<String>> greetings = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      greetings.add(
          CompletableFuture.supplyAsync(
              () -> container.openScope("request").get(Greeter.class).greet(),
              task -> new Thread(task).start()));
    }
    return greetings.stream().map(CompletableFuture::join).toList();
  }

  @Test
  void scopesAndHandlesAreClosedYoungestFirstWhicheverThreadOpenedThem() {
    put(
        "p.jar",
        Jars.of(
            """
        @Export(Greeter.class) @NonShared class Numbered implements Greeter, AutoCloseable {
          static int count;
          final int number = count++;
          public String greet() { return ""; }
          public void close() { Journal.LINES.add("" + number); }
        }
        """));
    start();
    Runnable open = () -> container.openScope("request").get(Greeter.class);
    open.run();
    container.acquire(Greeter.class);
    CompletableFuture.runAsync(open, task -> new Thread(task).start()).join();
    open.run();
    container.close();

    assertThat(Journal.LINES).containsExactly("3", "2", "1", "0");
  }

  @Test
  void eachInstanceIsClosedOnce() {
    put("p.jar", scoped("1"));
    start();
    assertThat(greetInScopesThatStayOpen()).containsOnly("1");

    deploy("p.jar", scoped("2"));
    eventually(
        () -> assertThat(Collections.frequency(Journal.LINES, "closed 1")).isEqualTo(THREADS));
    Journal.LINES.clear();
    assertThat(greetInScopesThatStayOpen()).containsOnly("2");
    container.close();

    assertThat(Journal.LINES).hasSize(THREADS).containsOnly("closed 2");
  }
}
