package dev.mortise.tests.bridge.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.Live;
import dev.mortise.TypeToken;
import dev.mortise.bridge.spring.MortiseSpring;
import dev.mortise.bridge.spring.SpringExports;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.tests.bridge.Fixtures.BeanGreeter;
import dev.mortise.tests.bridge.Fixtures.Collector;
import dev.mortise.tests.bridge.Fixtures.Follower;
import dev.mortise.tests.bridge.Fixtures.FrenchGreeter;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Handler;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.Importer;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.PartGreeter;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Fixtures.StoringGreeter;
import dev.mortise.tests.bridge.Jars;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.xml.XmlBeanDefinitionReader;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.core.SpringVersion;
import org.springframework.core.annotation.Order;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.core.io.ByteArrayResource;

class MortiseSpringTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();

  @AfterEach
  void closeContext() {
    context.close();
  }

  private CompositionContainer start(Catalog catalog, Class<?>... beans) {
    MortiseSpring.install(context, catalog);
    for (Class<?> bean : beans) {
      context.register(bean);
    }
    context.refresh();
    return context.getBean(CompositionContainer.class);
  }

  @Test
  void thisRunHasItsSpringAndNoGuice() {
    assertThat(SpringVersion.getVersion()).startsWith(System.getProperty("expected.spring"));
    assertThatThrownBy(() -> Class.forName("com.google.inject.Guice"))
        .isInstanceOf(ClassNotFoundException.class);
  }

  static class Greeters {
    @Bean
    @Fallback
    Greeter spare() {
      return () -> "spare";
    }

    @Bean({"late", "tardy"})
    @Order(2)
    Greeter late() {
      return () -> "late";
    }

    @Bean
    @Order(1)
    @Qualifier("prompt")
    Greeter early() {
      return () -> "early";
    }

    @Bean
    @Primary
    Greeter main() {
      return () -> "main";
    }

    @Bean(autowireCandidate = false)
    Greeter hidden() {
      return () -> "hidden";
    }

    @Bean(defaultCandidate = false)
    Greeter shy() {
      return () -> "shy";
    }

    @Bean
    Handler<List<String>> handler() {
      return new Handler<>() {};
    }
  }

  @Test
  void springsOwnRulesChooseAndOrderBeans() {
    CompositionContainer container = start(TypeCatalog.of(), Greeters.class);

    assertThat(container.get(Greeter.class).greet()).isEqualTo("main");
    assertThat(container.getAll(Greeter.class))
        .extracting(Greeter::greet)
        .containsExactly("main", "early", "late", "spare");
    assertThat(List.of("tardy", "prompt", "shy"))
        .extracting(name -> container.get(Greeter.class, name).greet())
        .containsExactly("late", "early", "shy");
    assertThat(container.has(Greeter.class, "hidden")).isFalse();
    assertThat(container.has(Contract.of(new TypeToken<Handler<List<String>>>() {}))).isTrue();
    assertThat(container.has(Contract.of(new TypeToken<Handler<List<Long>>>() {}))).isFalse();
  }

  @Lazy
  static class StoreFactory implements FactoryBean<Store> {
    @Override
    public Store getObject() {
      return new NorthStore();
    }

    @Override
    public Class<?> getObjectType() {
      return Store.class;
    }
  }

  @Test
  void beansFromXmlFactoriesAndSingletonsAreExports() {
    String xml =
        "<beans xmlns='http://www.springframework.org/schema/beans'><bean id='x' class='%s'/></beans>"
            .formatted(BeanGreeter.class.getName());
    var reader = new XmlBeanDefinitionReader(context);
    reader.setValidating(false);
    reader.loadBeanDefinitions(new ByteArrayResource(xml.getBytes(StandardCharsets.UTF_8)));
    context.getBeanFactory().registerSingleton("port", 8080);

    CompositionContainer container = start(TypeCatalog.of(), StoreFactory.class);

    assertThat(container.get(Greeter.class, "x")).isInstanceOf(BeanGreeter.class);
    assertThat(container.get(int.class, "port")).isEqualTo(8080);
    assertThat(container.get(Store.class)).isInstanceOf(NorthStore.class);
  }

  @Test
  void aPartFollowsABeanThatIsRegisteredAndRemovedWhileRunning() {
    CompositionContainer container = start(TypeCatalog.of(StoringGreeter.class));
    assertThat(container.has(Greeter.class)).isFalse();

    context.registerBean("store", NorthStore.class);
    await().atMost(PATIENCE).until(() -> container.has(Greeter.class));
    assertThat(container.get(Store.class)).isInstanceOf(NorthStore.class);

    context.removeBeanDefinition("store");
    await().atMost(PATIENCE).until(() -> !container.has(Greeter.class));
  }

  @Test
  void aOneWayBridgeMadeBeforeTheRefreshSeesTheBeansAfterItAndLeavesNoThread() {
    var builder = CompositionContainer.builder().catalog(TypeCatalog.of(StoringGreeter.class));
    try (var container = builder.provider(SpringExports.of(context)).build()) {
      context.register(NorthStore.class);
      assertThat(container.has(Greeter.class)).isFalse();

      context.refresh();

      assertThat(container.has(Greeter.class)).isTrue();
      assertThat(isWatching()).isTrue();
    }
    await().atMost(PATIENCE).until(() -> !isWatching());
  }

  private static boolean isWatching() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().equals("mortise-spring-beans"));
  }

  static class Shapes implements InitializingBean {
    @Autowired Greeter[] array;
    @Autowired Optional<List<Greeter>> optionalList;
    @Autowired ObjectProvider<Store> absent;

    @Autowired(required = false)
    Store notRequired;

    @Autowired
    @Qualifier("french")
    Greeter qualified;

    @Value("plain")
    String text;

    @Import Greeter imported;
    boolean importedBeforeInit;

    @Override
    public void afterPropertiesSet() {
      importedBeforeInit = imported != null;
    }
  }

  @Test
  void springsOwnShapesTakeExports() {
    start(TypeCatalog.of(PartGreeter.class, FrenchGreeter.class), Shapes.class, BeanGreeter.class);
    Shapes shapes = context.getBean(Shapes.class);

    assertThat(shapes.array).extracting(Greeter::greet).containsExactly("bean", "part");
    assertThat(shapes.optionalList.orElseThrow()).containsExactly(shapes.array);
    assertThat(shapes.absent.getIfAvailable()).isNull();
    assertThat(shapes.notRequired).isNull();
    assertThat(shapes.qualified.greet()).isEqualTo("bonjour");
    assertThat(shapes.text).isEqualTo("plain");
    assertThat(shapes.importedBeforeInit).isTrue();
  }

  static class Chorus implements Greeter {
    @Autowired ObjectProvider<Greeter> provider;
    @Autowired List<Greeter> others;

    @Override
    public String greet() {
      return provider.orderedStream().map(Greeter::greet).collect(Collectors.joining(", "));
    }
  }

  @Test
  void aCompositeBeanGetsTheOthersButNotItselfAndPinsNoPlugin(@TempDir Path folder)
      throws InterruptedException {
    context.getBeanFactory().setConversionService(new DefaultConversionService());
    Jars.FIRST.writeTo(folder.resolve("greeter.jar"));
    try (var plugins = DirectoryCatalog.of(folder)) {
      start(plugins, Chorus.class, BeanGreeter.class);
      Chorus chorus = context.getBean(Chorus.class);
      assertThat(chorus.greet()).isEqualTo("bean, v1");

      Jars.SECOND.writeTo(folder.resolve("greeter.jar"));
      plugins.refresh();

      assertThat(chorus.greet()).isEqualTo("bean, v2");
      assertThat(chorus.others).extracting(Greeter::greet).containsExactly("bean", "v2");
      assertThat(plugins.awaitUnloading(PATIENCE)).isEmpty();
    }
  }

  @Export(ApplicationEventPublisher.class)
  static class Impostor implements ApplicationEventPublisher {
    @Override
    public void publishEvent(Object event) {}
  }

  record Publisher(ApplicationEventPublisher events) {}

  @Test
  void aPartCannotTakeThePlaceOfTheContext() {
    start(TypeCatalog.of(Impostor.class), Publisher.class);

    assertThat(context.getBean(Publisher.class).events()).isSameAs(context);
  }

  @Test
  void aBeanThatNeedsARejectedPartIsToldWhy() {
    assertThatThrownBy(() -> start(TypeCatalog.of(StoringGreeter.class), Host.class))
        .hasMessageContainingAll("Host", "StoringGreeter", "field store");
  }

  static class Catalogs {
    @Bean
    Catalog more(ObjectProvider<Store> stores, List<Handler<?>> none) {
      return TypeCatalog.of(PartGreeter.class);
    }
  }

  @Test
  void catalogBeansAreComposedToo() {
    context.register(Catalogs.class);
    start(TypeCatalog.of(), Host.class);

    assertThat(context.getBean(Host.class).greeter).isInstanceOf(PartGreeter.class);
  }

  record DeclaresCatalog(ApplicationEventPublisher events) {
    @Bean
    Catalog catalog() {
      return TypeCatalog.of(PartGreeter.class);
    }
  }

  @Test
  void theClassThatDeclaresACatalogMayHaveDependenciesOfItsOwn() {
    context.register(DeclaresCatalog.class);
    start(TypeCatalog.of(), Host.class);

    assertThat(context.getBean(Host.class).greeter).isInstanceOf(PartGreeter.class);
  }

  record NeedsItsOwnCatalog(Live<Greeter> greeters) {
    @Bean
    Catalog catalog() {
      return TypeCatalog.of(PartGreeter.class);
    }
  }

  @Test
  void aClassThatNeedsExportsOfTheCatalogThatItDeclaresIsToldWhatToDo() {
    context.register(NeedsItsOwnCatalog.class);

    assertThatThrownBy(() -> start(TypeCatalog.of()))
        .hasMessageContainingAll("NeedsItsOwnCatalog", "static");
  }

  @Test
  void aBridgedChildAddsItsOwnAndItsParentSeesNoneOfIt() {
    CompositionContainer above = start(TypeCatalog.of(PartGreeter.class), BeanGreeter.class);
    try (var child = new AnnotationConfigApplicationContext()) {
      child.setParent(context);
      child.register(Collector.class, Host.class, NorthStore.class);
      MortiseSpring.install(child, TypeCatalog.of(StoringGreeter.class));
      child.refresh();
      CompositionContainer below = child.getBean(CompositionContainer.class);

      assertThat(below.get(Greeter.class))
          .isInstanceOf(BeanGreeter.class)
          .isSameAs(child.getBean(Host.class).greeter);
      assertThat(below.getAll(Greeter.class))
          .hasSize(3)
          .containsExactlyElementsOf(child.getBean(Collector.class).list);
      assertThat(child.getBean(Greeter.class)).isInstanceOf(BeanGreeter.class);
      assertThat(above.has(Store.class)).isFalse();
    }
    assertThat(above.getAll(Greeter.class)).hasSize(2);
  }

  @Test
  void aChildWithoutABridgeGetsSingleExportsAndLiveViews() {
    Live<Greeter> live = start(TypeCatalog.of(PartGreeter.class)).live(Greeter.class);
    try (var child = childWithoutABridge(Host.class, Follower.class)) {
      assertThat(child.getBean(Follower.class).live.all())
          .isEqualTo(live.all())
          .containsExactly(child.getBean(Host.class).greeter);
    }
  }

  private AnnotationConfigApplicationContext childWithoutABridge(Class<?>... beans) {
    var child = new AnnotationConfigApplicationContext();
    child.setParent(context);
    child.register(beans);
    child.refresh();
    return child;
  }

  record Choir(List<Greeter> voices) {
    List<String> greetings() {
      return voices.stream().map(Greeter::greet).toList();
    }
  }

  @Export(Greeter.class)
  static class Echo implements Greeter {
    @Override
    public String greet() {
      return "echo";
    }
  }

  @Export(value = Greeter.class, priority = 1)
  static class Soloist implements Greeter {
    @Override
    public String greet() {
      return "solo";
    }
  }

  @Test
  void aChildWithoutABridgeCollectsPartsThatTieAndItsOwnBeanWins() {
    start(TypeCatalog.of(PartGreeter.class, Echo.class));
    try (var child = childWithoutABridge(Choir.class, Host.class, BeanGreeter.class)) {
      assertThat(child.getBean(Choir.class).greetings())
          .containsExactlyInAnyOrder("bean", "echo", "part");
      assertThat(child.getBean(Host.class).greeter.greet()).isEqualTo("bean");
    }
  }

  @Test
  void aChildWithoutABridgeGetsTheHighestPriorityAndCollectsAll() {
    start(TypeCatalog.of(PartGreeter.class, Soloist.class));
    try (var child = childWithoutABridge(Choir.class, Host.class)) {
      assertThat(child.getBean(Choir.class).greetings()).containsExactly("solo", "part");
      assertThat(child.getBean(Host.class).greeter.greet()).isEqualTo("solo");
      assertThat(context.getBean(Greeter.class).greet()).isEqualTo("solo");
    }
  }

  @Test
  void aChildWithoutABridgeCollectsPartsBesideItsParentsBean() {
    start(TypeCatalog.of(PartGreeter.class), BeanGreeter.class);
    try (var child = childWithoutABridge(Choir.class, Host.class)) {
      assertThat(child.getBean(Choir.class).greetings()).containsExactly("bean", "part");
      assertThat(child.getBean(Host.class).greeter.greet()).isEqualTo("bean");
      assertThat(context.getBean(Greeter.class).greet()).isEqualTo("bean");
    }
  }

  @Test
  void aChildWithoutABridgeIsWarnedOfImportsThatStayUnset() {
    start(TypeCatalog.of(PartGreeter.class));
    PrintStream before = System.err;
    var log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    try {
      childWithoutABridge(Importer.class, Host.class).close();
    } finally {
      System.setErr(before);
    }

    assertThat(log.toString(StandardCharsets.UTF_8))
        .containsOnlyOnce("MortiseSpring.install")
        .contains("Importer");
  }

  @Test
  void aLiveViewCanBeLookedUpByItsType() {
    Live<Greeter> live = start(TypeCatalog.of(PartGreeter.class, Echo.class)).live(Greeter.class);
    var type = ResolvableType.forClassWithGenerics(Live.class, Greeter.class);

    assertThat(context.<Live<Greeter>>getBeanProvider(type).getObject().all())
        .hasSize(2)
        .isEqualTo(live.all());
  }

  record Unforeseen(Live<Store> stores, Live<Handler<String>> handlers) {}

  @Test
  void aChildWithoutABridgeGetsLiveViewsOfWhatNoPartExports() {
    start(TypeCatalog.of(PartGreeter.class), NorthStore.class);
    try (var child = childWithoutABridge(Unforeseen.class)) {
      assertThat(child.getBean(Unforeseen.class).stores().all()).hasSize(1);
      assertThat(child.getBean(Unforeseen.class).handlers().all()).isEmpty();
    }
  }

  @Test
  void askingForEveryBeanWorksAndFindsEachExportOnce() {
    start(TypeCatalog.of(PartGreeter.class, Echo.class));
    try (var child = new AnnotationConfigApplicationContext()) {
      child.setParent(context);
      MortiseSpring.install(child, TypeCatalog.of(Soloist.class));
      child.refresh();

      assertThat(BeanFactoryUtils.beansOfTypeIncludingAncestors(child, Object.class).values())
          .filteredOn(Greeter.class::isInstance)
          .extracting(bean -> ((Greeter) bean).greet())
          .containsExactlyInAnyOrder("solo", "echo", "part");
    }
  }

  @Test
  void aPlainContextNeedsNoAnnotationProcessors() {
    try (var plain = new GenericApplicationContext()) {
      MortiseSpring.install(plain, TypeCatalog.of(PartGreeter.class));
      plain.registerBean(Host.class);
      plain.refresh();

      assertThat(plain.getBean(Host.class).greeter).isInstanceOf(PartGreeter.class);
    }
  }

  @Test
  void installingTwiceOrTooLateIsRefused() {
    MortiseSpring.install(context);
    assertThatIllegalStateException()
        .isThrownBy(() -> MortiseSpring.install(context))
        .withMessageContaining("already");

    context.refresh();
    assertThatIllegalStateException()
        .isThrownBy(() -> MortiseSpring.install(context))
        .withMessageContaining("before the context is refreshed");
  }
}
