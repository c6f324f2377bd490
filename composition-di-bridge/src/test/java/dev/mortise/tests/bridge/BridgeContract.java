package dev.mortise.tests.bridge;

import static dev.mortise.tests.bridge.Fixtures.EVENTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Eager;
import dev.mortise.Handle;
import dev.mortise.ImportingConstructor;
import dev.mortise.Lazy;
import dev.mortise.TypeToken;
import dev.mortise.bridge.DiExports;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import dev.mortise.tests.bridge.Fixtures.Abstainer;
import dev.mortise.tests.bridge.Fixtures.Attic;
import dev.mortise.tests.bridge.Fixtures.BeanGreeter;
import dev.mortise.tests.bridge.Fixtures.BeanStore;
import dev.mortise.tests.bridge.Fixtures.BrokenGreeter;
import dev.mortise.tests.bridge.Fixtures.Cellar;
import dev.mortise.tests.bridge.Fixtures.Choosy;
import dev.mortise.tests.bridge.Fixtures.Collector;
import dev.mortise.tests.bridge.Fixtures.Deferring;
import dev.mortise.tests.bridge.Fixtures.EagerGreeter;
import dev.mortise.tests.bridge.Fixtures.Entrance;
import dev.mortise.tests.bridge.Fixtures.Follower;
import dev.mortise.tests.bridge.Fixtures.FrenchGreeter;
import dev.mortise.tests.bridge.Fixtures.FreshGreeter;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Handler;
import dev.mortise.tests.bridge.Fixtures.Hopeful;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.Importer;
import dev.mortise.tests.bridge.Fixtures.Left;
import dev.mortise.tests.bridge.Fixtures.Loft;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.NumberHandler;
import dev.mortise.tests.bridge.Fixtures.OtherBeanGreeter;
import dev.mortise.tests.bridge.Fixtures.PartGreeter;
import dev.mortise.tests.bridge.Fixtures.PartTextHandler;
import dev.mortise.tests.bridge.Fixtures.Picky;
import dev.mortise.tests.bridge.Fixtures.Porch;
import dev.mortise.tests.bridge.Fixtures.Region;
import dev.mortise.tests.bridge.Fixtures.Right;
import dev.mortise.tests.bridge.Fixtures.SecondHost;
import dev.mortise.tests.bridge.Fixtures.SouthStore;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Fixtures.StoringGreeter;
import dev.mortise.tests.bridge.Fixtures.TextHandler;
import dev.mortise.tests.bridge.Fixtures.WestStore;
import dev.mortise.tests.bridge.Setup.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every bridge does. Each adapter's test extends this. */
public abstract class BridgeContract {
  /** A running DI container. */
  public interface Application extends AutoCloseable {
    <T> T get(Class<T> type);

    DiExports exports();

    /** Starts a child with more beans, in the usual way for this container. */
    Application child(Setup setup);

    @Override
    void close();

    default CompositionContainer container() {
      return get(CompositionContainer.class);
    }
  }

  private static final Contract<Greeter> GREETER = Contract.of(Greeter.class);
  private static final Contract<Store> STORE = Contract.of(Store.class);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final Setup setup = new Setup().expose(GREETER);
  @TempDir Path folder;

  protected abstract Application create(Setup setup, boolean bridged);

  /** Returns whether the container closes its own singletons. */
  protected abstract boolean closesBeans();

  @BeforeEach
  void forgetEvents() {
    EVENTS.clear();
  }

  @AfterEach
  void closeAll() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  private <T extends AutoCloseable> T closedLater(T resource) {
    opened.push(resource);
    return resource;
  }

  private Application start(Setup chosen) {
    return closedLater(create(chosen, true));
  }

  private DirectoryCatalog plugins() {
    return closedLater(DirectoryCatalog.of(folder));
  }

  private void deploy(PluginJar jar, DirectoryCatalog plugins) {
    jar.writeTo(folder.resolve("greeter.jar"));
    plugins.refresh();
  }

  private static List<String> greetings(Collection<Greeter> greeters) {
    return greeters.stream().map(Greeter::greet).toList();
  }

  // From the DI container to Mortise.

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPartImportsABeanRegisteredBeforeOrAfterTheBridge(boolean bridgeFirst) {
    setup.bridgeFirst = bridgeFirst;
    Application app = start(setup.bean(Store.class, BeanStore.class).parts(StoringGreeter.class));

    assertThat(((StoringGreeter) app.container().get(Greeter.class)).store)
        .isSameAs(app.get(Store.class));
  }

  @Test
  void beansAreImportedByNameQualifierAndTypeArgument() {
    setup
        .bean(STORE.named("spare"), BeanStore.class, Kind.SINGLETON)
        .bean(regionOf(NorthStore.class), NorthStore.class, Kind.SINGLETON)
        .bean(regionOf(SouthStore.class), SouthStore.class, Kind.SINGLETON)
        .bean(Contract.of(new TypeToken<Handler<String>>() {}), TextHandler.class, Kind.SINGLETON)
        .bean(
            Contract.of(new TypeToken<Handler<Integer>>() {}), NumberHandler.class, Kind.SINGLETON);
    CompositionContainer container = start(setup.parts(Picky.class)).container();

    Picky picky = container.get(Picky.class);

    assertThat(picky.named).isInstanceOf(BeanStore.class);
    assertThat(picky.qualified).isInstanceOf(SouthStore.class);
    assertThat(picky.numbers).isInstanceOf(NumberHandler.class);
    assertThat(container.getAll(Contract.of(new TypeToken<Handler<?>>() {}))).hasSize(2);
    assertThat(container.has(Store.class, "unknown")).isFalse();
  }

  private static Contract<Store> regionOf(Class<?> store) {
    return STORE.qualifiedBy(store.getAnnotation(Region.class));
  }

  @Test
  void listingCreatesNothing() {
    Application app = start(setup.bean(Store.class, BeanStore.class).parts(StoringGreeter.class));

    assertThat(app.container().getExports(Store.class)).hasSize(1);
    assertThat(app.container().report().hasErrors()).isFalse();
    assertThat(EVENTS).isEmpty();
  }

  @Test
  void eachBeanKeepsItsScope() {
    setup.bean(Greeter.class, BeanGreeter.class).bean(STORE, BeanStore.class, Kind.PROTOTYPE);
    CompositionContainer container = start(setup).container();

    assertThat(container.get(Greeter.class)).isSameAs(container.get(Greeter.class));
    assertThat(container.get(Store.class)).isNotSameAs(container.get(Store.class));
  }

  @Test
  void theHostLimitsWhatPartsSeeButNotWhatItsBeansSee() {
    setup.visible = all -> all.limitTo(Store.class);
    setup.bean(Store.class, BeanStore.class).bean(GREETER, BeanGreeter.class, Kind.ELEMENT);
    Application app = start(setup.bean(Collector.class).parts(PartGreeter.class));

    assertThat(app.container().has(Store.class)).isTrue();
    assertThat(greetings(app.container().getAll(Greeter.class))).containsExactly("part");
    assertThat(greetings(app.get(Collector.class).set)).containsExactly("bean", "part");
  }

  @Test
  void theBridgeWorksOneWayAndClosesNoBean() {
    Application app = closedLater(create(setup.bean(Store.class, BeanStore.class), false));

    try (var container = CompositionContainer.builder().provider(app.exports()).build()) {
      assertThat(container.get(Store.class)).isSameAs(app.get(Store.class));
    }

    assertThat(EVENTS).containsExactly("store made");
  }

  @Test
  void oneWayBridgesOfAParentAndItsChildListEachBeanOnce() {
    Application parent = closedLater(create(setup.bean(Store.class, BeanStore.class), false));
    Application child = closedLater(parent.child(new Setup()));

    try (var above = CompositionContainer.builder().provider(parent.exports()).build()) {
      var below = CompositionContainer.builder().parent(above).provider(child.exports()).build();

      assertThat(below.getAll(Store.class)).containsExactly(parent.get(Store.class));
    }
  }

  // From Mortise to the DI container.

  @Test
  void aBeanIsInjectedWithTheHostPartItself() {
    Application app = start(setup.bean(Host.class).parts(PartGreeter.class));

    assertThat(app.get(Host.class).greeter)
        .isSameAs(app.container().get(Greeter.class))
        .isSameAs(app.get(Greeter.class));
  }

  @Test
  void exportsAreInjectedByNameQualifierAndTypeArgumentAndTextStaysText() {
    setup
        .expose(Contract.of(String.class))
        .expose(regionOf(WestStore.class))
        .expose(Contract.of(new TypeToken<Handler<String>>() {}))
        .parts(PartGreeter.class, FrenchGreeter.class, WestStore.class, PartTextHandler.class);

    Choosy choosy = start(setup.bean(Choosy.class)).get(Choosy.class);

    assertThat(choosy.named.greet()).isEqualTo("bonjour");
    assertThat(choosy.motto).contains(FrenchGreeter.MOTTO);
    assertThat(choosy.qualified).isInstanceOf(WestStore.class);
    assertThat(choosy.generic).isInstanceOf(PartTextHandler.class);
  }

  @Test
  void anOptionalHoldsTheSingleExportOrNothing() {
    setup.bean(Hopeful.class);

    assertThat(start(setup).get(Hopeful.class).greeter).isEmpty();
    assertThat(start(setup.parts(PartGreeter.class)).get(Hopeful.class).greeter)
        .containsInstanceOf(PartGreeter.class);
    assertThat(start(setup.parts(PartGreeter.class, FreshGreeter.class)).get(Hopeful.class).greeter)
        .isEmpty();
  }

  @Test
  void aLazyShowsMetadataBeforeItBuildsAnything() {
    Deferring bean =
        start(setup.bean(Deferring.class).parts(PartGreeter.class)).get(Deferring.class);

    assertThat(bean.lazy.metadata().asMap()).containsEntry("language", "en");
    assertThat(EVENTS).isEmpty();
    assertThat(bean.lazy.get()).isSameAs(bean.provider.get());
    assertThat(EVENTS).containsExactly("part made");
  }

  @Test
  void aProviderAndAFactoryGiveNewInstancesOfANonSharedPart() {
    Deferring bean =
        start(setup.bean(Deferring.class).parts(FreshGreeter.class)).get(Deferring.class);

    try (Handle<Greeter> handle = bean.factory.create()) {
      assertThat(handle.get()).isInstanceOf(FreshGreeter.class);
    }

    assertThat(EVENTS).containsExactly("part made", "part closed");
    assertThat(bean.provider.get()).isNotSameAs(bean.provider.get());
    assertThat(bean.lazy.get()).isSameAs(bean.lazy.get());
  }

  @Test
  void aTieIsAnErrorThatNamesBothParts() {
    setup.bean(Host.class).parts(PartGreeter.class, FreshGreeter.class);

    assertThatThrownBy(() -> start(setup).get(Host.class))
        .hasMessageContainingAll("PartGreeter", "FreshGreeter");
  }

  @Test
  void aFailingPartIsLeftOutOfACollectionAndReported() {
    Application app =
        start(setup.bean(Collector.class).parts(BrokenGreeter.class, PartGreeter.class));

    assertThat(greetings(app.get(Collector.class).list)).containsExactly("part");
    assertThat(app.container().report().toString()).contains("BrokenGreeter", "out of order");
  }

  @Test
  void aBeanHasItsImportsSatisfiedOnceUnlessItOptsOut() {
    setup.bean(Store.class, BeanStore.class).parts(PartGreeter.class);

    Importer importer = start(setup.bean(Importer.class)).get(Importer.class);
    Abstainer abstainer = start(setup.bean(Abstainer.class)).get(Abstainer.class);

    assertThat(importer.greeter.greet()).isEqualTo("part");
    assertThat(importer.stores).containsExactly(importer.injected.get());
    assertThat(importer.notified).isOne();
    assertThat(abstainer.injected).isNotNull();
    assertThat(abstainer.greeter).isNull();
    assertThat(abstainer.notified).isZero();
  }

  @Test
  void aBeanWhoseImportIsMissingFailsWithTheReason() {
    setup.bean(Store.class, BeanStore.class).bean(Importer.class);

    assertThatThrownBy(() -> start(setup).get(Importer.class))
        .hasMessageContainingAll("field greeter", "missing-export");
  }

  // Both ways at once.

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theBeanWinsASingleValueFromBothSides(boolean bridgeFirst) {
    setup.bridgeFirst = bridgeFirst;
    setup.bean(Greeter.class, BeanGreeter.class).parts(EagerGreeter.class);
    Application app = start(setup.bean(Host.class).bean(Deferring.class).bean(Hopeful.class));

    assertThat(app.get(Host.class).greeter)
        .isInstanceOf(BeanGreeter.class)
        .isSameAs(app.container().get(Greeter.class))
        .isSameAs(app.get(Deferring.class).lazy.get())
        .isSameAs(app.get(Hopeful.class).greeter.orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCollectionIsTheUnionFromBothSides(boolean bridgeFirst) {
    setup.bridgeFirst = bridgeFirst;
    setup
        .bean(GREETER, BeanGreeter.class, Kind.ELEMENT)
        .bean(GREETER, OtherBeanGreeter.class, Kind.ELEMENT)
        .parts(PartGreeter.class);
    Application app = start(setup.bean(Collector.class).bean(Follower.class));
    Collector collector = app.get(Collector.class);

    assertThat(
            List.of(
                collector.list,
                collector.set,
                collector.collection,
                collector.lazies.stream().map(Lazy::get).toList(),
                app.get(Follower.class).live.all(),
                app.container().getAll(Greeter.class)))
        .allSatisfy(
            all -> assertThat(greetings(all)).containsExactly("bean", "other bean", "part"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCycleAcrossTheContainersNamesTheWholePath(boolean fromMortise) {
    setup.bean(Entrance.class, Porch.class).bean(Cellar.class).expose(Contract.of(Attic.class));
    Application app = start(setup.parts(Attic.class, Loft.class));

    assertThatThrownBy(
            () -> {
              if (fromMortise) {
                app.container().get(Attic.class);
              } else {
                app.get(Entrance.class);
              }
            })
        .hasMessageContainingAll("Porch", "Cellar", "Attic", "Loft", "cycle");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void singletonsMayMeetThroughFields(boolean fromMortise) {
    Application app =
        start(setup.bean(Left.class).expose(Contract.of(Right.class)).parts(Right.class));

    Left left = fromMortise ? app.container().get(Right.class).left : app.get(Left.class);

    assertThat(left.right.left).isSameAs(left).isSameAs(app.get(Left.class));
  }

  @Test
  void everyObjectIsClosedOnceByItsOwnerAndUsersFirst() {
    setup.bean(Store.class, BeanStore.class).bean(Host.class).parts(StoringGreeter.class);
    Application app = start(setup);
    app.get(Host.class);
    EVENTS.clear();

    app.close();

    assertThat(EVENTS)
        .isEqualTo(
            closesBeans()
                ? List.of("host closed", "part closed", "store closed")
                : List.of("part closed"));
  }

  @Test
  void aChildGetsItsParentsExportsAndItsImportsSatisfied() {
    Application parent = start(setup.bean(Store.class, BeanStore.class).parts(PartGreeter.class));
    Setup more = new Setup().bean(Host.class).bean(Collector.class).bean(Importer.class);
    Application child = closedLater(parent.child(more));

    assertThat(child.get(Host.class).greeter).isSameAs(parent.get(Greeter.class));
    assertThat(greetings(child.get(Collector.class).list)).containsExactly("part");
    assertThat(child.get(Importer.class).stores).containsExactly(parent.get(Store.class));
    assertThat(child.get(Importer.class).notified).isOne();
  }

  // Hot swap.

  @Test
  void liveViewsAndCollectionsFollowJarsThatComeAndGo() throws IOException {
    DirectoryCatalog plugins = plugins();
    Application app =
        start(setup.catalog(plugins).bean(Follower.class).bean(Collector.class).bean(Host.class));
    Follower follower = app.get(Follower.class);
    Collector collector = app.get(Collector.class);
    Host host = app.get(Host.class);
    assertThat(follower.live.all()).isEmpty();

    deploy(Jars.FIRST, plugins);

    assertThat(greetings(follower.live.all())).containsExactly("v1");
    assertThat(greetings(collector.set)).containsExactly("v1");
    assertThat(collector.lazies).hasSize(1);
    assertThat(host.greeter.greet()).isEqualTo("v1");

    Files.delete(folder.resolve("greeter.jar"));
    plugins.refresh();

    assertThat(follower.live.all()).isEmpty();
    assertThat(collector.list).isEmpty();
    assertThatThrownBy(host.greeter::greet).hasMessageContaining("missing-export");
  }

  @Test
  void singletonsMoveToTheNewVersionAndTheOldLoaderIsCollected() throws InterruptedException {
    DirectoryCatalog plugins = plugins();
    deploy(Jars.greeter("", "@Import Store store;", "\"v1 \" + (store != null)"), plugins);
    setup.catalog(plugins).bean(Store.class, BeanStore.class);
    Application app =
        start(
            setup.bean(Host.class).bean(Deferring.class).bean(Hopeful.class).bean(Collector.class));
    assertThat(greetingsEverywhere(app)).containsOnly("v1 true");

    deploy(Jars.SECOND, plugins);

    assertThat(plugins.awaitUnloading(PATIENCE)).isEmpty();
    assertThat(greetingsEverywhere(app)).containsOnly("v2");
  }

  @Test
  void anImportOfABeanIsASnapshotThatKeepsTheOldLoader() throws InterruptedException {
    DirectoryCatalog plugins = plugins();
    deploy(Jars.FIRST, plugins);
    setup.catalog(plugins).bean(Store.class, BeanStore.class);
    Importer importer = start(setup.bean(Importer.class)).get(Importer.class);

    deploy(Jars.SECOND, plugins);

    assertThat(plugins.awaitUnloading(Duration.ofMillis(100))).hasSize(1);
    assertThat(importer.greeter.greet()).isEqualTo("v1");
  }

  @Test
  void aReaderSeesExactlyOneVersionWhileJarsAreReplaced() {
    DirectoryCatalog plugins = plugins();
    deploy(Jars.FIRST, plugins);
    Application app = start(setup.catalog(plugins).bean(Host.class).bean(Collector.class));
    Host host = app.get(Host.class);
    Collector collector = app.get(Collector.class);

    CompletableFuture<Void> swaps =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 10; i++) {
                deploy(i % 2 == 0 ? Jars.SECOND : Jars.FIRST, plugins);
              }
            });
    do {
      assertThat(greetings(collector.list)).hasSize(1);
      assertThat(host.greeter.greet()).isIn("v1", "v2");
    } while (!swaps.isDone());
    swaps.join();
  }

  private static List<String> greetingsEverywhere(Application app) {
    return greetings(
        List.of(
            app.get(Host.class).greeter,
            app.get(Greeter.class),
            app.get(Deferring.class).lazy.get(),
            app.get(Deferring.class).provider.get(),
            app.get(Hopeful.class).greeter.orElseThrow(),
            app.get(Collector.class).list.get(0),
            app.get(Collector.class).set.iterator().next(),
            app.get(Collector.class).lazies.get(0).get(),
            app.get(Collector.class).lazySet.iterator().next().get(),
            app.get(Collector.class).asKotlinSpellsIt.iterator().next(),
            app.get(Collector.class).optionalLazy.orElseThrow().get()));
  }

  @Test
  void eachBeanHasItsOwnInstanceOfANonSharedPluginPartAndStillFollows()
      throws InterruptedException {
    DirectoryCatalog plugins = plugins();
    deploy(Jars.greeter("@NonShared", "int calls;", "\"call \" + ++calls"), plugins);
    Application app = start(setup.catalog(plugins).bean(Host.class).bean(SecondHost.class));
    Greeter first = app.get(Host.class).greeter;
    Greeter second = app.get(SecondHost.class).greeter;
    assertThat(greetings(List.of(first, first, second)))
        .containsExactly("call 1", "call 2", "call 1");

    deploy(Jars.SECOND, plugins);

    assertThat(plugins.awaitUnloading(PATIENCE)).isEmpty();
    assertThat(greetings(List.of(first, second))).containsOnly("v2");
  }

  @Test
  void askingTheDiContainerAboutAPluginsOwnTypesDoesNotKeepItLoaded() throws InterruptedException {
    DirectoryCatalog plugins = plugins();
    String members =
        """
        public interface Own<T> {}
        @ImportMany java.util.List<Own<String>> own;
        @ImportMany java.util.List<Handler<PluginGreeter>> handlers;
        """;
    deploy(Jars.greeter("", members, "own + \" \" + handlers"), plugins);
    setup.bean(Contract.of(new TypeToken<Handler<String>>() {}), TextHandler.class, Kind.SINGLETON);
    Host host = start(setup.catalog(plugins).bean(Host.class)).get(Host.class);
    assertThat(host.greeter.greet()).isEqualTo("[] []");

    deploy(Jars.SECOND, plugins);

    assertThat(plugins.awaitUnloading(PATIENCE)).isEmpty();
  }

  /** It imports a bean that imports a part in turn. */
  @Eager
  public static class Job {
    @ImportingConstructor
    public Job(Host host) {
      EVENTS.add("job says " + host.greeter.greet());
    }
  }

  @Test
  void anEagerPartStartsWithTheApplicationAndMayImportAnyBean() {
    start(setup.bean(Host.class).parts(PartGreeter.class, Job.class));

    assertThat(EVENTS).containsOnlyOnce("job says part");
  }
}
