package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.api.Greeter;
import com.acme.api.Journal;
import dev.mortise.Export;
import dev.mortise.Handle;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of change, for plug-ins, while other threads call. */
class SwapTest extends HostFixture {
  /** A host part with a fixed import. */
  @Export
  static final class Pinned {
    @Import Greeter greeter;
  }

  /** A host part that follows changes. */
  @Export
  static final class Following {
    @ImportMany(recompose = true)
    volatile List<Greeter> greeters;

    final AtomicInteger notified = new AtomicInteger();

    @OnImportsSatisfied
    void count() {
      notified.incrementAndGet();
    }
  }

  private static PluginJar relay() {
    return Jars.of(
        """
        @Export(java.util.concurrent.Callable.class) public class Relay implements java.util.concurrent.Callable<String>, AutoCloseable {
          @Import Greeter greeter;
          public String call() { Thread.yield(); return greeter.greet(); }
          public void close() { Journal.LINES.add("closed relay"); }
        }""");
  }

  @Test
  void noReaderInAContainerItsChildOrItsScopeSeesHalfAChange() throws Exception {
    put("a.jar", Jars.greeter("a", "0"));
    put("b.jar", Jars.greeter("b", "0"));
    start();
    try (CompositionContainer child = CompositionContainer.builder().parent(container).build();
        CompositionScope scope = container.openScope("request")) {
      List<Live<Greeter>> views =
          List.of(
              container.live(Greeter.class), child.live(Greeter.class), scope.live(Greeter.class));
      Callers callers =
          new Callers(
              3,
              thread -> {
                try (Handle<List<Greeter>> held = views.get(thread).hold()) {
                  assertThat(held.get()).hasSize(2);
                  assertThat(held.get().get(0).greet().substring(1))
                      .isEqualTo(held.get().get(1).greet().substring(1));
                }
              });
      try (callers) {
        for (int version = 1; version <= 15; version++) {
          put("a.jar", Jars.greeter("a", "" + version));
          deploy("b.jar", Jars.greeter("b", "" + version));
        }
      }
      assertThat(views)
          .allSatisfy(
              view -> assertThat(view.all()).map(Greeter::greet).containsExactly("a 15", "b 15"));
    }
  }

  @Test
  void aRecomposedPartIsNotifiedOnceAChangeAndOtherMembersStay() {
    put("a.jar", Jars.greeter("a", "1"));
    put("b.jar", Jars.greeter("b", "1"));
    start(Following.class);
    Following following = container.get(Following.class);
    Greeter a = following.greeters.get(0);
    put("b.jar", Jars.greeter("b", "2"));
    deploy("c.jar", Jars.greeter("c", "1"));
    deploy("unrelated.jar", Jars.of("@Export public class Other {}"));
    assertThat(following.notified).hasValue(2);
    assertThat(following.greeters)
        .startsWith(a)
        .map(Greeter::greet)
        .containsExactly("a 1", "b 2", "c 1");
  }

  @Test
  void aPluginPartIsRestartedWhenItsImportIsReplacedAndNoCallThroughItFails() throws Exception {
    put("p.jar", Jars.greeter("p", "0"));
    put("relay.jar", relay());
    start();
    Callable<?> relay = container.live(Callable.class).proxy();
    assertThat(relay.call()).isEqualTo("p 0");
    Callers callers =
        new Callers(
            4,
            thread -> assertThat((String) relay.call()).startsWith("p ").doesNotContain("broken"));
    try (callers) {
      for (int version = 1; version <= 15; version++) {
        deploy("p.jar", Jars.greeter("p", version + " broken"));
        assertThat(relay.call()).isEqualTo("p " + (version - 1));
        deploy("p.jar", Jars.greeter("p", "" + version));
        assertThat(relay.call()).isEqualTo("p " + version);
      }
    }
    eventually(
        () ->
            assertThat(Journal.LINES)
                .filteredOn(line -> line.startsWith("closed p"))
                .hasSize(15)
                .doesNotHaveDuplicates());
    Journal.LINES.clear();
    remove("p.jar");
    assertThat(Journal.LINES).containsExactly("closed relay", "closed p 15");
    assertThat(codes()).containsExactly(ProblemCode.MISSING_EXPORT);
  }

  @Test
  void aChangeThatAHostPartPinsIsRefusedWithAdviceAndHoldsUpNoOther() throws IOException {
    put("p.jar", Jars.greeter("p", "1"));
    start(Pinned.class);
    Pinned pinned = container.get(Pinned.class);
    put("relay.jar", relay());
    deploy("p.jar", Jars.greeter("p", "2"));
    assertThat(states())
        .containsExactly(
            "p 1 (p.jar): ACTIVE", "p 2 (p.jar): REFUSED", "relay (relay.jar): ACTIVE");
    assertThat(problems())
        .contains(
            "[pinned-import]", "field greeter", "import Live<Greeter>, or set recompose = true");
    assertThatThrownBy(() -> catalog.disable("p")).isInstanceOf(ChangeRefusedException.class);
    remove("p.jar");
    assertThat(problems()).contains("Its removal was refused, so it still serves.");
    assertThat(pinned.greeter.greet()).isEqualTo("p 1");
  }

  @Test
  void aRefusedJarIsTriedAgainWhenSomethingElseHasChanged() {
    put("p.jar", Jars.greeter("p", "1"));
    watch();
    Pinned pinned = new Pinned();
    container.compose(new CompositionBatch().addPart(pinned));
    put("p.jar", Jars.greeter("p", "2"));
    eventually(() -> assertThat(states()).contains("p 2 (p.jar): REFUSED"));
    container.compose(new CompositionBatch().removePart(pinned));
    awaitGreetings("p 2");
  }

  @Test
  void aChangeThatOneContainerRefusesReachesNone() {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    try (CompositionContainer second =
        CompositionContainer.of(TypeCatalog.of(Pinned.class), catalog)) {
      second.get(Pinned.class);
      deploy("p.jar", Jars.greeter("p", "2"));
      assertThat(greetings()).containsExactly("p 1");
    }
    catalog.refresh();
    assertThat(greetings()).containsExactly("p 2");
  }

  @Test
  void aVersionThatFailsToStartIsRolledBackAndHoldsUpNoOther() {
    put("a.jar", Jars.greeter("a", "1"));
    put("b.jar", Jars.greeter("b", "1"));
    start();
    greetings();
    put("a.jar", Jars.greeter("a", "broken"));
    deploy("b.jar", Jars.greeter("b", "2"));
    assertThat(greetings()).containsExactly("a 1", "b 2");
    assertThat(problems()).contains("no licence");
    deploy("a.jar", Jars.greeter("a", "3"));
    assertThat(greetings()).containsExactly("a 3", "b 2");
    assertThat(problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "static { if (true) throw new IllegalStateException(); }",
        "{ if (true) throw new AssertionError(); }",
        "Hello() { new Hello(); }",
        "Hello() { Thread.currentThread().interrupt(); throw new OutOfMemoryError(); }",
        "@OnImportsSatisfied void ready() throws Exception { throw new Exception() { public String getMessage() { throw new Error(); } }; }"
      })
  void howeverAVersionFailsToStartTheOldOneAndTheWatcherGoOn(String failure) {
    put("p.jar", Jars.greeter("p", "1"));
    watch();
    greeting();
    put(
        "p.jar",
        Jars.of(
            "@Export(Greeter.class) public class Hello implements Greeter { public String greet() { return null; } "
                + failure
                + "}"));
    eventually(() -> assertThat(states()).contains("p (p.jar): REFUSED"));
    assertThat(greeting()).isEqualTo("p 1");
    put("p.jar", Jars.greeter("p", "3"));
    awaitGreetings("p 3");
  }

  @Test
  void aRenamedPartThatFailsToStartIsRolledBackToo() {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    greeting();
    deploy(
        "p.jar",
        Jars.of(
            "@Export(Greeter.class) public class Renamed implements Greeter { Renamed() { throw new Error(); } public String greet() { return null; } }"));
    assertThat(greeting()).isEqualTo("p 1");
  }

  @Test
  void aPartThatHasLeftIsClosedWhenTheLastHoldEnds() {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    try (Handle<List<Greeter>> held = container.live(Greeter.class).hold()) {
      deploy("p.jar", Jars.greeter("p", "2"));
      assertThat(greeting()).isEqualTo("p 2");
      assertThat(held.get().get(0).greet()).isEqualTo("p 1");
    }
    eventually(() -> assertThat(Journal.LINES).containsExactly("closed p 1"));
  }

  @Test
  void aPartThatHasLeftIsClosedWhenTheLastCallEnds() throws Exception {
    put(
        "p.jar",
        Jars.of(
            """
        @Export(java.util.concurrent.Executor.class) public class Direct implements java.util.concurrent.Executor, AutoCloseable {
          public void execute(Runnable task) { task.run(); Journal.LINES.add("returned"); }
          public void close() { Journal.LINES.add("closed"); }
        }"""));
    start();
    container.live(java.util.concurrent.Executor.class).proxy().execute(() -> catalog.disable("p"));
    eventually(() -> assertThat(Journal.LINES).containsExactly("returned", "closed"));
  }

  @Test
  void aHoldThatNeverEndsGivesWayAtTheDrainLimit() throws IOException {
    put("p.jar", Jars.greeter("p", "1"));
    catalog = builder().build();
    container =
        CompositionContainer.builder().catalog(catalog).drainLimit(Duration.ofMillis(50)).build();
    try (Handle<List<Greeter>> held = container.live(Greeter.class).hold()) {
      assertThat(held.get()).hasSize(1);
      remove("p.jar");
      eventually(() -> assertThat(Journal.LINES).containsExactly("closed p 1"));
    }
    assertThat(Journal.LINES).hasSize(1);
  }

  @Test
  void anUnevaluatedLazyOfAPartThatHasLeftFailsClearly() throws IOException {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    Lazy<Greeter> lazy = container.getExports(Greeter.class).get(0);
    remove("p.jar");
    assertThatThrownBy(lazy::get).hasMessageContainingAll("plug.Hello (p.jar)", "[part-left]");
  }
}
