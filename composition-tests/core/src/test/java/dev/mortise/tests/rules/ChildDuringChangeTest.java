package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.ImportMany;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Gate;
import dev.mortise.tests.fixtures.Traced;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Parts that make child containers while they are being built for a change. */
class ChildDuringChangeTest extends ContainerTest {
  static class Inner extends Traced {
    final String version;

    Inner(String version, Integer number) {
      this.version = version + number;
    }
  }

  record Module(CompositionContainer child, Inner inner) {}

  static class Follower {
    @ImportMany(recompose = true)
    volatile List<Runnable> tasks;
  }

  private final AggregateCatalog catalogs = AggregateCatalog.of();
  private CompositionContainer host;

  @BeforeEach
  void startAHostThatBuildsNewTasksAtOnce() {
    host = container(catalogs);
    host.compose(new CompositionBatch().addPart(new Follower()));
  }

  private Module module() {
    var child =
        CompositionContainer.builder()
            .parent(host)
            .catalog(registered(Registration.of(Inner.class)))
            .build();
    child.compose(new CompositionBatch().addValue(Contract.of(Integer.class), 1));
    return new Module(child, child.get(Inner.class));
  }

  private static Catalog version(String version, int priority) {
    return registered(Registration.of(String.class).toInstance(version).priority(priority));
  }

  private static Catalog task(Consumer<Module> start) {
    return registered(
        Registration.of(Runnable.class)
            .toFactory(
                imports -> {
                  start.accept(imports.get(Module.class));
                  return () -> {};
                },
                Contract.of(Module.class)));
  }

  @Test
  void theChildSeesItsParentAsItIsAboutToBeAndFollowsLaterChanges() {
    catalogs.add(
        AggregateCatalog.of(
            version("new", 0),
            registered(Registration.of(Module.class).toSupplier(this::module)),
            task(module -> {})));
    assertThat(Events.take()).containsExactly("new Inner");
    Module module = host.get(Module.class);
    assertThat(module.inner().version).isEqualTo("new1");
    catalogs.add(version("later", -1));
    assertThat(module.child().getAll(String.class)).containsExactly("new", "later");
  }

  @Test
  void aRefusedChangeTakesTheChildAndItsMakerWithIt() {
    catalogs.add(
        AggregateCatalog.of(
            version("old", 0), registered(Registration.of(Module.class).toSupplier(this::module))));
    closedLater(CompositionContainer.builder().parent(host).strict().build())
        .compose(new CompositionBatch().addPart(new Follower()));
    Catalog failing =
        task(
            module -> {
              throw new IllegalStateException("no");
            });
    assertThatThrownBy(() -> catalogs.add(AggregateCatalog.of(version("new", 1), failing)))
        .isInstanceOf(ChangeRefusedException.class);
    assertThat(Events.take()).containsExactly("new Inner", "close Inner");
    assertThat(host.get(Module.class).child().get(Inner.class).version).isEqualTo("old1");
  }

  @Test
  void aChangeThatWaitsForAConstructorDoesNotKeepItFromMakingAChild() throws Exception {
    Gate gate = new Gate();
    catalogs.add(
        registered(
            Registration.of(Module.class)
                .toSupplier(
                    () -> {
                      gate.pass();
                      return new Module(CompositionContainer.builder().parent(host).build(), null);
                    })));
    var reader = Background.start(() -> host.get(Module.class));
    gate.awaitArrival();
    var change = Background.run(() -> catalogs.add(task(module -> {}))).blocked();
    gate.open();
    change.result();
    assertThat(reader.result().child().getAll(Runnable.class)).hasSize(1);
  }

  @Test
  void aPartThatIsBuiltForAChangeCannotChangeItsOwnContainer() {
    catalogs.add(
        registered(
            Registration.of(Runnable.class)
                .toSupplier(
                    () -> {
                      host.compose(new CompositionBatch());
                      return () -> {};
                    })));
    assertThat(host.report().toString())
        .contains("can change only the child containers that it makes");
  }
}
