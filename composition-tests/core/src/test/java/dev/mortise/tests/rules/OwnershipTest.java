package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.Handle;
import dev.mortise.Import;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.NonShared;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import jakarta.inject.Provider;
import org.junit.jupiter.api.Test;

/** Rule 15. */
class OwnershipTest extends BothReaders {
  @Export
  static class Pool extends Traced {}

  @Export
  @NonShared
  static class Connection extends Traced {
    @Import Pool pool;
  }

  @Export
  @NonShared
  static class Job {
    @Import Connection connection;
  }

  private CompositionContainer jobs() {
    return container(Pool.class, Connection.class, Job.class, Scheduler.class);
  }

  @Test
  void aHandleClosesItsNewInstancesOnceAndLeavesSharedOnes() {
    var container = jobs();
    Handle<Job> handle = container.acquire(Job.class);
    Events.take();
    handle.close();
    handle.close();
    assertThat(Events.take()).containsExactly("close Connection");
    assertThatThrownBy(handle::get).isInstanceOf(IllegalStateException.class);
    container.close();
    container.close();
    assertThat(Events.take()).containsExactly("close Pool");
    assertThatThrownBy(() -> container.get(Pool.class)).hasMessage("The container is closed");
  }

  @Test
  void aNewInstanceBelongsToTheContainerUntilItIsReleased() {
    var container = jobs();
    Job released = container.get(Job.class);
    container.get(Job.class);
    Events.take();
    assertThat(container.release(released)).isTrue();
    assertThat(container.release(released)).isFalse();
    assertThat(container.release(container.get(Pool.class))).isFalse();
    assertThat(Events.take()).containsExactly("close Connection");
    container.close();
    assertThat(Events.take()).containsExactly("close Connection", "close Pool");
  }

  @Export
  @NonShared
  static class Scheduler extends Traced {
    @Import ExportFactory<Job> jobs;
    @Import Provider<Connection> connections;
  }

  @Test
  void productsThatAreLeftOpenAreClosedWithTheirImporter() {
    Handle<Scheduler> scheduler = jobs().acquire(Scheduler.class);
    scheduler.get().jobs.create().close();
    assertThat(Events.take()).endsWith("close Connection");
    scheduler.get().jobs.create();
    scheduler.get().connections.get();
    Events.take();
    scheduler.close();
    assertThat(Events.take())
        .containsExactly("close Scheduler", "close Connection", "close Connection");
  }

  @Export
  static class LazyUser extends Traced {
    @Import Lazy<Pool> pool;
  }

  @Export
  static class LiveUser extends Traced {
    @Import Live<LazyUser> users;
  }

  @Test
  void usersAreClosedBeforeWhatTheyBeganToUseLater() {
    var container = container(Pool.class, LazyUser.class, LiveUser.class);
    container.get(LiveUser.class).users.all().get(0).pool.get();
    Events.take();
    container.close();
    assertThat(Events.take()).containsExactly("close LiveUser", "close LazyUser", "close Pool");
  }

  @Export
  record Stubborn(Pool pool) implements AutoCloseable {
    @Override
    public void close() {
      throw new AssertionError("stuck");
    }
  }

  @Test
  void closingGoesOnAfterAFailure() {
    var container = container(Pool.class, Stubborn.class);
    container.get(Stubborn.class);
    container.close();
    assertThat(Events.take()).containsExactly("new Pool", "close Pool");
  }

  @Test
  void nothingThatWasGivenIsClosed() {
    var container =
        container(
            registered(
                Registration.of(Pool.class).toInstance(new Pool()),
                Registration.of(Pool.class).toBorrowed(Pool::new)));
    container.compose(
        new CompositionBatch().addPart(new Pool()).addValue(Contract.of(Pool.class), new Pool()));
    assertThat(container.getAll(Pool.class)).hasSize(4);
    container.close();
    assertThat(Events.take()).containsOnly("new Pool");
  }

  static class Members {
    @Export(name = "field")
    final Pool kept = new Pool();

    @Export(name = "passed")
    Pool pass(Pool pool) {
      return pool;
    }

    @Export(name = "made")
    Connection make() {
      return new Connection();
    }
  }

  record Component(@Export(name = "component") Pool pool) {}

  @Test
  void ofExportingMembersOnlyWhatAMethodMadeIsClosed() {
    var container = container(Pool.class, Members.class, Component.class);
    container.get(Pool.class, "field");
    container.get(Connection.class, "made");
    assertThat(container.get(Pool.class, "passed"))
        .isSameAs(container.get(Pool.class, "component"));
    Events.take();
    container.close();
    assertThat(Events.take()).containsExactlyInAnyOrder("close Pool", "close Connection");
  }

  @Test
  void aChildClosesOnlyItsOwnPartsAndIsClosedWithItsParent() {
    var parent = container(Pool.class);
    var first = child(parent, catalog(Connection.class));
    first.get(Connection.class);
    child(parent, catalog(LazyUser.class)).get(LazyUser.class);
    Events.take();
    first.close();
    assertThat(Events.take()).containsExactly("close Connection");
    parent.close();
    assertThat(Events.take()).containsExactly("close LazyUser", "close Pool");
    assertThatThrownBy(() -> child(parent, catalog())).isInstanceOf(IllegalStateException.class);
  }
}
