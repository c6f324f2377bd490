package dev.mortise.tests.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Handle;
import dev.mortise.ImportMany;
import dev.mortise.Live;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.Origin;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.ContainerTest;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Rules 20, 23 and 24, with readers that never pause. */
class RacingChangesTest extends ContainerTest {
  private static final int CHANGES = 1_000;

  private final Collection<Resource> built = new ConcurrentLinkedQueue<>();
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private volatile List<PartDefinition> current = List.of();

  interface Versioned {
    int version();
  }

  static final class Resource implements Versioned, AutoCloseable {
    final AtomicInteger timesClosed = new AtomicInteger();
    final int number;
    final List<Versioned> used;

    Resource(int number, Versioned... used) {
      this.number = number;
      this.used = List.of(used);
    }

    @Override
    public int version() {
      assertThat(timesClosed).as("times closed").hasValue(0);
      used.forEach(other -> assertThat(other.version()).isEqualTo(number));
      return number;
    }

    @Override
    public void close() {
      timesClosed.incrementAndGet();
    }
  }

  @Export
  static class Follower {
    @ImportMany(recompose = true)
    volatile List<Versioned> all;
  }

  private final class Swapped implements Catalog {
    @Override
    public List<PartDefinition> parts() {
      return current;
    }

    @Override
    public AutoCloseable onChange(Runnable listener) {
      listeners.add(listener);
      return () -> listeners.remove(listener);
    }
  }

  private Versioned counted(Resource resource) {
    built.add(resource);
    return resource;
  }

  private static Registration<Versioned> inPlugin(String id) {
    return Registration.of(Versioned.class).origin(Origin.ofPlugin(id, id + ".jar"));
  }

  private void install(int version) {
    current =
        List.of(
            inPlugin("a")
                .priority(1)
                .alsoAs(Contract.of(Versioned.class).named("base"))
                .toSupplier(() -> counted(new Resource(version)))
                .build(),
            inPlugin("b").toSupplier(() -> counted(new Resource(version))).build());
    listeners.forEach(Runnable::run);
  }

  @Test
  void noReaderSeesHalfAChangeOrAClosedPartAndEverythingIsClosedOnce() throws Exception {
    install(0);
    Contract<Versioned> base = Contract.of(Versioned.class).named("base");
    var parent =
        container(
            new Swapped(),
            catalog(Follower.class),
            registered(
                inPlugin("c")
                    .named("user")
                    .toFactory(
                        imports ->
                            counted(
                                new Resource(
                                    ((Resource) imports.get(base)).number, imports.get(base))),
                        base)));
    var child = child(parent, catalog());
    Follower follower = parent.get(Follower.class);
    Live<Versioned> live = child.live(Versioned.class);
    Versioned user = child.live(Versioned.class, "user").proxy();
    AtomicBoolean done = new AtomicBoolean();
    List<Runnable> reads =
        List.of(
            () -> assertThat(user.version()).isLessThanOrEqualTo(live.proxy().version()),
            () -> {
              try (Handle<List<Versioned>> held = live.hold()) {
                assertOneVersion(held.get().stream().map(Versioned::version).toList());
              }
            },
            () -> {
              assertOneVersion(numbers(parent.getAll(Versioned.class)));
              assertOneVersion(numbers(follower.all));
            },
            () -> {
              try (var passing = CompositionContainer.builder().parent(parent).build();
                  var scope = passing.openScope("request")) {
                assertOneVersion(numbers(scope.getAll(Versioned.class)));
              }
            });
    var readers =
        reads.stream()
            .map(
                read ->
                    Background.run(
                        () -> {
                          do {
                            read.run();
                          } while (!done.get());
                        }))
            .toList();
    try {
      IntStream.rangeClosed(1, CHANGES).forEach(this::install);
    } finally {
      done.set(true);
    }
    for (var reader : readers) {
      reader.result();
    }
    assertThat(numbers(follower.all)).containsExactly(CHANGES, CHANGES);
    assertThat(user.version()).isEqualTo(CHANGES);
    parent.close();
    assertThat(built)
        .hasSizeGreaterThan(2 * CHANGES)
        .allMatch(resource -> resource.timesClosed.get() == 1);
  }

  private static List<Integer> numbers(List<Versioned> values) {
    return values.stream().map(value -> ((Resource) value).number).toList();
  }

  private static void assertOneVersion(List<Integer> versions) {
    assertThat(versions).containsExactly(versions.get(0), versions.get(0));
  }
}
