package dev.mortise.tests.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.ThreadMXBean;
import dev.mortise.Contract;
import dev.mortise.Decorates;
import dev.mortise.Export;
import dev.mortise.NonShared;
import dev.mortise.Scoped;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Garbage;
import jakarta.inject.Provider;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FlatHeapTest extends ContainerTest {
  /** Under what even 32 bytes a round would add up to. */
  private static final long SLACK = 2_500_000;

  interface Greeter {
    String greet();
  }

  @Export
  static class Shared {}

  @Export(Greeter.class)
  @NonShared
  record Plain(Shared shared) implements Greeter {
    @Override
    public String greet() {
      return "hello";
    }
  }

  @Export
  @NonShared
  record Uncompiled(Optional<Greeter> greeter, Provider<Shared> shared) {}

  @Export
  @Scoped("request")
  record Request(Greeter greeter) implements AutoCloseable {
    @Override
    public void close() {}
  }

  @Decorates(Greeter.class)
  record Loud(Greeter inner) implements Greeter {
    @Override
    public String greet() {
      return inner.greet() + "!";
    }
  }

  private static void assertFlat(int rounds, Runnable round) {
    round.run();
    long before = Garbage.liveBytes();
    for (int i = 0; i < rounds; i++) {
      round.run();
    }
    // Weak tables drop their entries at the first use after a collection.
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofSeconds(20))
        .untilAsserted(
            () -> {
              round.run();
              assertThat(Garbage.liveBytes() - before).isLessThan(SLACK);
            });
  }

  @Test
  void aMillionGetsOfNewInstancesLeaveNothingBehind() {
    var container = container(Shared.class, Plain.class, Uncompiled.class);
    assertFlat(
        1_000_000,
        () -> {
          container.get(Greeter.class);
          container.get(Uncompiled.class);
        });
  }

  @Test
  void aHundredThousandScopesLeaveNothingBehind() {
    var container = container(Shared.class, Plain.class, Request.class, Loud.class);
    assertFlat(
        100_000,
        () -> {
          try (CompositionScope scope = container.openScope("request")) {
            scope.addValue(Contract.of(String.class), "value").get(String.class);
            scope.live(Request.class).all().get(0).greeter().greet();
          }
        });
  }

  private static long bytesToOpenScopes(CompositionContainer container) {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    container.openScope("request").close();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 100; i++) {
      container.openScope("request").close();
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  @Test
  void openingAScopeAllocatesNothingForEachPart() {
    int parts = 5_000;
    var container =
        container(
            registered(
                IntStream.range(0, parts)
                    .mapToObj(
                        i ->
                            Registration.of(Object.class)
                                .named("part" + i)
                                .toSupplier(Object::new)
                                .scoped("request"))
                    .toArray(Registration<?>[]::new)));
    assertThat(bytesToOpenScopes(container) / 100).isLessThan(parts / 2);
  }

  @Test
  void decoratedNewInstancesAreNotRetainedEither() {
    var container = container(Shared.class, Plain.class, Loud.class);
    assertFlat(100_000, () -> container.get(Greeter.class).greet());
  }

  @Test
  void namesThatMatchNothingAreNotRemembered() {
    var container = container(Shared.class);
    AtomicInteger number = new AtomicInteger();
    assertFlat(100_000, () -> container.find(Shared.class, "name" + number.incrementAndGet()));
  }
}
