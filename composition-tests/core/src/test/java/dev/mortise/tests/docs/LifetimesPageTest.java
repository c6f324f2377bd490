package dev.mortise.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.Handle;
import dev.mortise.Import;
import dev.mortise.NonShared;
import dev.mortise.Scoped;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.time.Clock;
import org.junit.jupiter.api.Test;

/** The examples of docs/lifetimes.md. */
class LifetimesPageTest extends ContainerTest {
  record User(String name) {}

  @Export
  @Scoped("request")
  record Basket(User user) {}

  @Export
  @NonShared
  static class Job extends Traced {
    void run() {
      Events.add("run");
    }
  }

  @Export
  record Worker(ExportFactory<Job> jobs) {
    void work() {
      try (Handle<Job> job = jobs.create()) {
        job.get().run();
      }
    }
  }

  @Test
  void aFactorysProductIsClosedWithItsHandle() {
    container(Job.class, Worker.class).get(Worker.class).work();
    assertThat(Events.take()).containsExactly("new Job", "run", "close Job");
  }

  @Test
  void aScopeHasValuesOfItsOwn() {
    Catalog catalog = catalog(Basket.class);
    Contract<User> user = Contract.of(User.class);
    try (var container =
            CompositionContainer.builder().catalog(catalog).scopeValue("request", user).build();
        var request = container.openScope("request").addValue(user, new User("guest"))) {
      assertThat(request.get(Basket.class).user().name()).isEqualTo("guest");
    }
  }

  static class Window {
    @Import Clock clock;
  }

  @Test
  void aBatchAddsObjectsAndValues() {
    var container = container(catalog());
    Window window = new Window();
    container.compose(
        new CompositionBatch()
            .addPart(window)
            .addValue(Contract.of(Clock.class), Clock.systemUTC()));
    assertThat(window.clock).isEqualTo(Clock.systemUTC());
  }
}
