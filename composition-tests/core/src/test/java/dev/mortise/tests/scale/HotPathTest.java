package dev.mortise.tests.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.NonShared;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Registration;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * A graph of new instances is compiled once it has been asked for often. Nothing else may change.
 */
class HotPathTest extends ContainerTest {
  private static final int ENOUGH_TO_COMPILE = 2_100;

  static class Steps {
    String failing = "";
    boolean compiled;

    void take(String step) throws IOException {
      Events.add(step);
      if (step.equals("watched")) {
        compiled =
            StackWalker.getInstance()
                .walk(
                    frames ->
                        frames.noneMatch(frame -> frame.getClassName().endsWith(".Activation")));
      }
      if (step.equals(failing)) {
        throw new IOException(step);
      }
    }
  }

  @Export
  @NonShared
  static class First {
    First(Steps steps) throws IOException {
      steps.take("first");
    }
  }

  @Export
  @NonShared
  static class Second {
    Second(Steps steps, First first) throws IOException {
      steps.take("second");
    }
  }

  @Export
  @NonShared
  static class Third {
    Third(Steps steps) throws IOException {
      steps.take("third");
    }
  }

  static class Root {
    final Steps steps;
    final long constant;
    @Import private Third field;

    Root(First first, long constant, Steps steps, Third third) throws IOException {
      this.steps = steps;
      this.constant = constant;
      steps.take("watched");
    }

    @Inject
    void a() throws IOException {
      steps.take("a");
    }

    @Inject
    int b(Second second, Steps shared, First first) throws IOException {
      shared.take("b " + (field != null));
      return 0;
    }

    @Import
    void c(Third third) throws IOException {
      steps.take("c");
    }

    @OnImportsSatisfied
    void ready() throws IOException {
      steps.take("ready");
    }

    @PostConstruct
    void start() throws IOException {
      steps.take("start");
    }
  }

  private final Steps steps = new Steps();
  private final AggregateCatalog catalogs =
      AggregateCatalog.of(
          TypeCatalog.of(First.class, Second.class, Third.class),
          registered(
              Registration.of(Steps.class).toInstance(steps),
              Registration.of(Root.class).argument(1, 7L).nonShared()));

  private List<Object> observe(CompositionContainer container, String failing) {
    Events.take();
    steps.failing = failing;
    Throwable thrown =
        catchThrowable(() -> assertThat(container.get(Root.class).constant).isEqualTo(7));
    List<Object> seen =
        new ArrayList<>(
            List.of(
                Events.take(),
                String.valueOf(thrown),
                String.valueOf(thrown == null ? null : thrown.getCause()),
                container.report().toString()));
    steps.failing = "";
    container.get(Root.class);
    seen.add(container.report().toString());
    return seen;
  }

  private CompositionContainer hot() {
    var container = container(catalogs);
    for (int i = 0; i < ENOUGH_TO_COMPILE; i++) {
      container.get(Root.class);
    }
    return container;
  }

  @Test
  void stepsFailuresAndReportsAreThoseOfTheFirstGet() {
    var hot = hot();
    for (String failing :
        List.of("", "first", "second", "third", "watched", "a", "b true", "c", "ready", "start")) {
      hot.get(Root.class);
      assertThat(steps.compiled).isTrue();
      List<Object> cold = observe(container(catalogs), failing);
      assertThat(steps.compiled).isFalse();
      assertThat(cold.get(1).equals("null")).isEqualTo(failing.isEmpty());
      assertThat(observe(hot, failing)).as("failing at %s", failing).isEqualTo(cold);
    }
  }

  @Test
  void aHotGraphFollowsAChangeAndEndsWithItsContainer() {
    var hot = hot();
    Steps others = new Steps();
    hot.compose(new CompositionBatch().addValue(Contract.of(Steps.class), others));
    assertThat(hot.get(Root.class).steps).isSameAs(others);
    var closed = hot();
    CompositionScope scope = closed.openScope("request");
    scope.close();
    assertThatThrownBy(() -> scope.get(Root.class)).isInstanceOf(IllegalStateException.class);
    closed.close();
    assertThatThrownBy(() -> closed.get(Root.class)).isInstanceOf(IllegalStateException.class);
  }

  @Export
  @NonShared
  static class Resource extends Traced {}

  @Export
  @NonShared
  record Holder(Resource resource) {}

  @Test
  void aHotGraphWithSomethingToCloseIsStillClosed() {
    var container = container(Resource.class, Holder.class);
    for (int i = 0; i < ENOUGH_TO_COMPILE; i++) {
      container.get(Holder.class);
    }
    Events.take();
    container.close();
    assertThat(Events.take()).hasSize(ENOUGH_TO_COMPILE);
  }
}
