package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.tests.plugins.ChaosCalls.Way;
import dev.mortise.tests.plugins.ChaosStage.Moment;
import dev.mortise.tests.plugins.ChaosTricks.Act;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Swaps plug-ins that throw, hang and call back, while guarded calls run and containers open and
 * close. A seed fixes the tricks and their order, though not how the threads meet; odd ones use
 * strict containers. {@code -Dchaos=100} runs a hundred seeds, from {@code -Dchaos.first} on.
 */
class ChaosTest {
  static LongStream seeds() {
    long first = Long.getLong("chaos.first", 1);
    return LongStream.range(first, first + Integer.getInteger("chaos", 4));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void nothingHangsNoCallGoesUncheckedAndAllIsClosedOnce(long seed, @TempDir Path temp) {
    ChaosRun run = new ChaosRun(seed, seed % 2 != 0, temp);

    run.run(expectedEvents());

    HostFixture.eventually(() -> assertThat(run.stage.notClosedOnce()).isEmpty());
    HostFixture.eventually(() -> assertThat(HostFixture.copiesIn(temp.resolve("work"))).isEmpty());
    assertThat(run.stage.notClosedOnce()).isEmpty();
    if (!run.ledger.faults.isEmpty()) {
      throw new AssertionError(
          run.ledger.faults.size() + " faults, and the first:", run.ledger.faults.peek());
    }
    assertThat(run.ledger.events).containsAll(expectedEvents());
  }

  private static List<String> expectedEvents() {
    List<String> events =
        new ArrayList<>(
            List.of(
                "a swap by watcher",
                "a swap by refresh",
                "a call is refused",
                "a hang is interrupted",
                "DRAIN_LIMIT is reported"));
    for (Way way : Way.values()) {
      events.add("a call by " + way);
    }
    for (Act act : Act.values()) {
      for (Moment moment : Moment.values()) {
        events.add(act + " in " + moment);
      }
    }
    return events;
  }
}
