package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mortise.CompositionException;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import dev.mortise.NonShared;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.PartStatus;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

/** Rules 13 and 14, on one thread. */
class ActivationTest extends BothReaders {
  @Export
  static class Wheel extends Traced {
    @OnImportsSatisfied
    void ready() {
      Events.add("ready Wheel");
    }
  }

  @Export
  static class Engine extends Traced {}

  @Export
  static class Car extends Traced {
    Car(Engine engine) {}

    @Import
    private void setWheel(Wheel wheel) {
      Events.add("set wheel");
    }

    @OnImportsSatisfied
    private void ready() {
      Events.add("ready Car");
    }

    @PostConstruct
    void start() {
      Events.add("start Car");
    }

    @PreDestroy
    void stop() {
      Events.add("stop Car");
    }
  }

  @Test
  void aPartIsConstructedWiredAndNotifiedAfterItsDependenciesAndClosedBeforeThem() {
    var container = container(Car.class, Engine.class, Wheel.class);
    assertThat(Events.take()).isEmpty();
    container.get(Car.class);
    assertThat(Events.take())
        .containsExactly(
            "new Engine",
            "new Car",
            "new Wheel",
            "ready Wheel",
            "set wheel",
            "ready Car",
            "start Car");
    container.close();
    assertThat(Events.take())
        .containsExactly("stop Car", "close Car", "close Wheel", "close Engine");
  }

  @Export
  static class Ping {
    @Import Pong pong;

    @OnImportsSatisfied
    void ready() {
      Events.add("ping " + (pong.ping == this));
    }
  }

  @Export
  static class Pong {
    @Import Ping ping;

    @OnImportsSatisfied
    void ready() {
      Events.add("pong " + (ping.pong == this));
    }
  }

  @Test
  void noPartOfACycleIsNotifiedBeforeAllAreWired() {
    container(Ping.class, Pong.class).get(Ping.class);
    assertThat(Events.take()).containsExactly("pong true", "ping true");
  }

  @Export
  @NonShared
  static class Tool extends Traced {}

  @Export
  static class Switch {
    boolean on;
  }

  @Export
  @Export(Traced.class)
  static class Flaky extends Traced {
    @Import Switch power;

    Flaky(Engine engine, Tool tool) {}

    @OnImportsSatisfied
    void start() {
      if (!power.on) {
        throw new IllegalStateException("no power");
      }
    }
  }

  @Test
  void aFailedActivationClosesWhatItBuiltKeepsStartedSharedPartsAndCanBeTriedAgain() {
    var container = container(Flaky.class, Engine.class, Tool.class, Switch.class);
    assertThatThrownBy(() -> container.get(Flaky.class))
        .isInstanceOf(CompositionException.class)
        .hasRootCauseMessage("no power");
    assertThat(Events.take())
        .containsExactly("new Engine", "new Tool", "new Flaky", "close Flaky", "close Tool");
    assertThat(problems(container)).containsExactly("activation-failed Flaky");
    container.get(Switch.class).on = true;
    container.get(Flaky.class);
    assertThat(Events.take()).containsExactly("new Tool", "new Flaky");
    assertThat(problems(container)).isEmpty();
  }

  @Export
  static class Sound extends Traced {
    @Import Unsound other;
  }

  @Export
  static class Unsound extends Traced {
    @Import Sound other;

    @OnImportsSatisfied
    void fail() {
      throw new AssertionError("broken");
    }
  }

  @Test
  void aFailureInACycleLeavesNoHalfBuiltPart() {
    var container = container(Sound.class, Unsound.class);
    assertThatThrownBy(() -> container.get(Unsound.class)).hasRootCauseMessage("broken");
    assertThat(Events.take())
        .containsExactlyInAnyOrder("new Unsound", "new Sound", "close Unsound", "close Sound");
    assertThatThrownBy(() -> container.get(Sound.class)).hasRootCauseMessage("broken");
    assertThat(container.report().parts()).noneMatch(PartStatus::running);
  }

  @Export(Traced.class)
  static class Steady extends Traced {}

  @Export
  record Workshop(@ImportMany List<Traced> machines) {}

  private Catalog workshop() {
    return catalog(
        Flaky.class, Engine.class, Tool.class, Switch.class, Steady.class, Workshop.class);
  }

  @Test
  void aManyImportGoesWithoutAPartThatFailsAndReportsIt() {
    var container = container(workshop());
    assertThat(classNames(container.get(Workshop.class).machines())).containsExactly("Steady");
    assertThat(classNames(container.getAll(Traced.class))).containsExactly("Steady");
    assertThat(problems(container)).containsExactly("activation-failed Flaky");
  }

  @Test
  void aStrictContainerThrowsWhereAnotherLeavesOut() {
    var container =
        closedLater(CompositionContainer.builder().catalog(workshop()).strict().build());
    assertThatThrownBy(() -> container.get(Workshop.class)).hasRootCauseMessage("no power");
    assertThatThrownBy(() -> container.getAll(Traced.class)).hasRootCauseMessage("no power");
  }

  @Test
  void aStrictContainerNeitherStartsNorChangesWithARejection() {
    assertThatThrownBy(
            () -> CompositionContainer.builder().catalog(catalog(Ping.class)).strict().build())
        .hasMessageContaining("[missing-export] field pong");
    var catalogs = AggregateCatalog.of();
    closedLater(CompositionContainer.builder().catalog(catalogs).strict().build());
    assertThatThrownBy(() -> catalogs.add(catalog(Ping.class)))
        .isInstanceOf(ChangeRefusedException.class);
    assertThat(catalogs.parts()).isEmpty();
  }

  @Export
  static class Impatient {
    Impatient(Lazy<Impatient> self) {
      self.get();
    }
  }

  @Test
  void aConstructorThatAsksForItsOwnPartFailsClearly() {
    assertThatThrownBy(() -> container(Impatient.class).get(Impatient.class))
        .hasMessageContaining("It is needed to run its own constructor");
  }

  @Export(value = Traced.class, priority = 1)
  @NonShared
  static class Disposable extends Traced {}

  @Export(value = Traced.class, priority = -1)
  static class Unplugged extends Traced {
    @OnImportsSatisfied
    void ready() {
      throw new IllegalStateException("no power");
    }
  }

  @Test
  void aFailedStrictQueryClosesTheNewInstancesThatItHadBuilt() {
    Catalog machines = catalog(Disposable.class, Steady.class, Unplugged.class);
    var container = closedLater(CompositionContainer.builder().catalog(machines).strict().build());
    container.get(Traced.class);
    Events.take();
    assertThatThrownBy(() -> container.getAll(Traced.class)).hasRootCauseMessage("no power");
    assertThat(Events.take())
        .containsExactly(
            "new Disposable", "new Steady", "new Unplugged", "close Unplugged", "close Disposable");
    container.close();
    assertThat(Events.take()).containsExactlyInAnyOrder("close Steady", "close Disposable");
  }

  @Export
  static class Sleeper {
    Sleeper() throws InterruptedException {
      Thread.currentThread().interrupt();
      new CountDownLatch(1).await();
    }
  }

  @Test
  void anInterruptOfAConstructorFailsTheQueryAndIsNotLost() {
    var container = container(Sleeper.class);
    Throwable thrown = catchThrowable(() -> container.getAll(Sleeper.class));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown).hasRootCauseInstanceOf(InterruptedException.class);
  }
}
