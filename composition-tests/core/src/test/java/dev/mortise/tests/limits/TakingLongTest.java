package dev.mortise.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Scoped;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.SwappingTest;
import dev.mortise.tests.fixtures.Warnings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What has run or waited for over ten seconds. It is one test, so that they pass only once. */
class TakingLongTest extends SwappingTest {
  @Export
  static class Pool extends Hooked {}

  @Export
  @Scoped("request")
  static class Request extends Hooked {}

  @Export
  static class Registry {
    Registry() {
      Hooks.run("new Registry");
      Statics.touch();
    }
  }

  static final class Statics {
    static {
      Hooks.run("initialise Statics");
    }

    private Statics() {}

    static void touch() {}
  }

  private final List<Background<?>> threads = new ArrayList<>();

  private Background<?> start(String name, Runnable work) {
    var thread =
        Background.run(
            () -> {
              Thread.currentThread().setName(name);
              work.run();
            });
    threads.add(thread);
    return thread;
  }

  private Hang hangIn(String point, String thread, Runnable work) {
    Hang hang = hangAt(point);
    start(thread, work);
    hang.awaitArrival();
    return hang;
  }

  private static List<Problem> slow(CompositionContainer container) {
    return container.report().problems().stream()
        .filter(problem -> problem.code() == ProblemCode.TAKING_LONG)
        .toList();
  }

  private static void assertReported(List<Problem> problems, String... texts) {
    assertThat(problems).anySatisfy(problem -> assertThat(problem.toString()).contains(texts));
  }

  @Test
  void startsClosesListenersAndWaitsAreLoggedAndReportedWithTheirStacksWhileTheyLast()
      throws Exception {
    Warnings log = closedLater(new Warnings());
    var container =
        running(
            CompositionContainer.builder()
                .catalog(catalog(Pool.class, Request.class, Registry.class))
                .drainLimit(NEVER));
    var unrelated = container(Pool.class);
    List<Hang> hangs = new ArrayList<>();

    hangs.add(hangIn("new Pool", "starter", () -> container.get(Pool.class)));
    start("waiter", () -> container.get(Pool.class));

    var scope = container.openScope("request");
    scope.get(Request.class);
    hangs.add(hangIn("close Request", "scope user", scope::close));
    hangs.add(hangIn("close One", "swapper", () -> swapTo("two")));

    container.live(Integer.class).onChange(() -> Hooks.run("listener"));
    var number = new CompositionBatch().addValue(Contract.of(Integer.class), 7);
    hangs.add(hangIn("listener", "announcer", () -> container.compose(number)));

    // The constructor needs the class, whose initialiser needs the part: only an interrupt helps.
    Hang constructor = hangIn("new Registry", "constructor", () -> container.get(Registry.class));
    Hooks.on(
        "initialise Statics",
        () ->
            assertThatThrownBy(() -> container.get(Registry.class))
                .isInstanceOf(CompositionException.class));
    var initialiser = start("initialiser", Statics::touch).blocked();
    constructor.end();

    hangs.add(hangIn("new Three", "changer", () -> swapTo("three")));
    start("next changer", () -> container.compose(new CompositionBatch()));

    try {
      soon()
          .pollInterval(Duration.ofMillis(100))
          .untilAsserted(
              () -> {
                List<Problem> slow = slow(container);
                assertReported(slow, "Pool", "on thread \"starter\"", "Pool.<init>");
                assertReported(slow, "Pool", "on thread \"waiter\"", "thread \"starter\" is busy");
                assertReported(slow, "Request", "on thread \"scope user\"", "Hooked.close");
                assertReported(slow, "one.One", "Closing it", "Hooked.close");
                assertReported(slow, "on thread \"announcer\"", "Hang.run");
                assertReported(slow, "Registry", "on thread \"constructor\"", "Registry.<init>");
                assertReported(slow, "Registry", "on thread \"initialiser\"", "Statics.<clinit>");
                assertReported(slow, "three.Three", "on thread \"changer\"", "Three.<init>");
                assertReported(slow, "on thread \"next changer\"", "thread \"changer\" is busy");
                assertThat(slow)
                    .allSatisfy(
                        problem -> assertThat(log.text()).containsOnlyOnce(problem.toString()));
              });
      assertThat(slow(unrelated)).isEmpty();
    } finally {
      initialiser.interrupt();
      hangs.forEach(Hang::end);
    }
    for (Background<?> thread : threads) {
      thread.result();
    }
    soon().untilAsserted(() -> assertThat(slow(container)).isEmpty());
  }
}
