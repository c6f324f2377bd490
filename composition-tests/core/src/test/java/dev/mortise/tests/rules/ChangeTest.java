package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Live;
import dev.mortise.NonShared;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Origin;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Rules 20 to 23. */
class ChangeTest extends ContainerTest {
  interface Tool {}

  @Export(Tool.class)
  static class Axe extends Traced implements Tool {}

  @Export(Tool.class)
  @NonShared
  static class Saw extends Traced implements Tool {}

  @Export(value = Tool.class, priority = 1)
  static class Drill extends Traced implements Tool {}

  @Export
  static class Rack {
    @ImportMany(recompose = true)
    volatile List<Tool> tools;

    @Import(recompose = true)
    volatile Optional<Tool> best;

    @OnImportsSatisfied
    void changed() {
      Events.add("rack of " + tools.size());
    }
  }

  @Export
  static class Worker extends Traced {
    @Import Tool tool;
  }

  private final AggregateCatalog catalogs = AggregateCatalog.of();

  private Catalog added(Catalog catalog) {
    catalogs.add(catalog);
    return catalog;
  }

  private static <T> Registration<T> inPlugin(Class<T> contract) {
    return Registration.of(contract).origin(Origin.ofPlugin("p", "p.jar"));
  }

  @Test
  void aRecomposedPartIsNotifiedOnceAChangeAndUnchangedMembersKeepTheirInstances() {
    Rack rack = container(catalogs, catalog(Rack.class, Saw.class)).get(Rack.class);
    Tool saw = rack.tools.get(0);
    Events.take();
    Catalog more = added(catalog(Axe.class, Drill.class));
    assertThat(classNames(rack.tools)).containsExactly("Drill", "Axe", "Saw");
    assertThat(rack.best).containsInstanceOf(Drill.class);
    assertThat(Events.take()).containsExactly("new Drill", "new Axe", "rack of 3", "close Saw");
    catalogs.remove(more);
    assertThat(rack.tools).containsExactly(saw);
    assertThat(Events.take())
        .containsExactlyInAnyOrder("new Saw", "rack of 1", "close Axe", "close Drill");
  }

  @Test
  void liveFollowsChangesAndTellsOnlyOfThoseThatConcernIt() throws Exception {
    Live<Tool> tools = child(container(catalogs), catalog(Saw.class)).live(Tool.class);
    Tool saw = tools.all().get(0);
    List<Integer> sizes = new ArrayList<>();
    tools.onChange(
        () -> {
          throw new IllegalStateException("a listener that harms no other");
        });
    AutoCloseable subscription = tools.onChange(() -> sizes.add(tools.exports().size()));
    Catalog axe = added(catalog(Axe.class));
    added(catalog(Worker.class));
    assertThat(tools.all()).hasSize(2).contains(saw);
    subscription.close();
    catalogs.remove(axe);
    assertThat(sizes).containsExactly(2);
  }

  @Test
  void aChangeThatLeavesAFixedImportAsItIsGoesThrough() {
    var container = container(catalogs, catalog(Worker.class, Drill.class));
    Worker worker = container.get(Worker.class);
    added(catalog(Axe.class));
    assertThat(container.get(Worker.class)).isSameAs(worker);
  }

  @Test
  void theFixedImportOfAHostPartMayChangeOnlyUntilItRuns() {
    var container = container(catalogs, catalog(Worker.class, Axe.class));
    catalogs.remove(added(catalog(Drill.class)));
    container.get(Worker.class);
    assertThatThrownBy(() -> added(catalog(Drill.class)))
        .isInstanceOf(ChangeRefusedException.class);
    assertThat(classNames(container.getAll(Tool.class))).containsExactly("Axe");
  }

  @Test
  void oneContainersRefusalLeavesEveryOtherUnchanged() {
    Catalog axe = added(catalog(Axe.class));
    Rack rack = container(catalogs, catalog(Rack.class)).get(Rack.class);
    var pinning = child(container(catalogs), catalog(Worker.class));
    pinning.get(Worker.class);
    Events.take();
    assertThatThrownBy(() -> catalogs.remove(axe)).isInstanceOf(ChangeRefusedException.class);
    assertThat(rack.tools).hasSize(1);
    assertThat(Events.take()).isEmpty();
    pinning.close();
    catalogs.remove(axe);
    assertThat(rack.tools).isEmpty();
  }

  static class Foreman extends Traced {
    Foreman(Worker worker) {}
  }

  @Test
  void aPluginPartRestartsWithItsImportersAndIsBuiltBeforeTheOldOneCloses() {
    Catalog axe = added(catalog(Axe.class));
    var container =
        container(catalogs, registered(inPlugin(Worker.class), inPlugin(Foreman.class)));
    container.get(Foreman.class);
    Events.take();
    Catalog drill = added(catalog(Drill.class));
    assertThat(Events.take())
        .containsExactly("new Worker", "new Drill", "new Foreman", "close Foreman", "close Worker");
    catalogs.remove(axe);
    Events.take();
    catalogs.remove(drill);
    assertThat(Events.take()).containsExactly("close Foreman", "close Worker", "close Drill");
    assertThat(container.has(Foreman.class)).isFalse();
  }

  @Test
  void ifARestartThrowsTheOldVersionStays() {
    var container = container(catalogs, catalog(Axe.class), registered(inPlugin(Worker.class)));
    Worker worker = container.get(Worker.class);
    Events.take();
    Catalog broken =
        registered(
            inPlugin(Tool.class)
                .priority(9)
                .toSupplier(
                    () -> {
                      throw new IllegalStateException("blunt");
                    }));
    assertThatThrownBy(() -> added(broken))
        .isInstanceOf(ChangeRefusedException.class)
        .hasRootCauseMessage("blunt");
    assertThat(container.get(Worker.class)).isSameAs(worker);
    assertThat(Events.take()).containsExactly("new Worker", "close Worker");
  }

  @Test
  void aListenerMayMakeTheNextChange() {
    Live<Tool> tools = container(catalogs).live(Tool.class);
    Catalog saw = catalog(Saw.class);
    tools.onChange(() -> catalogs.add(saw));
    added(catalog(Axe.class));
    assertThat(classNames(tools.all())).containsExactly("Axe", "Saw");
  }
}
