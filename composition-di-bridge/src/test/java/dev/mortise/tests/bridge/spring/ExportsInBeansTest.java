package dev.mortise.tests.bridge.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.bridge.spring.MortiseSpring;
import dev.mortise.container.CompositionContainer;
import dev.mortise.testkit.PluginJar;
import dev.mortise.tests.bridge.Fixtures.BeanGreeter;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.OtherBeanGreeter;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Jars;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Scope;
import org.springframework.context.support.AbstractRefreshableApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Exports behave as beans do, and Spring never calls one that is closed. */
public class ExportsInBeansTest extends BridgedContexts {
  private static final PluginJar EARLY =
      Jars.greeter("@org.springframework.core.annotation.Order(1)", "", "\"early\"");

  record Chain(List<Greeter> list, ObjectProvider<Greeter> provider) {}

  @Order(Ordered.LOWEST_PRECEDENCE)
  static class CatchAll extends BeanGreeter {}

  @Fallback
  static class Default extends BeanGreeter {}

  @Test
  void orderIsObeyedAmongBeansAndParts() {
    plugins.put("early.jar", EARLY);
    start(CatchAll.class, Chain.class);
    Chain chain = context.getBean(Chain.class);

    assertThat(greetings(chain.list())).containsExactly("early", "bean");
    assertThat(greetings(chain.provider().orderedStream().toList()))
        .containsExactly("early", "bean");
  }

  @Test
  void aSortGoesOnApplying() {
    plugins.put("greeter.jar", Jars.FIRST);
    start(BeanGreeter.class, Chain.class);
    List<Greeter> list = context.getBean(Chain.class).list();

    list.sort(Comparator.comparing(Greeter::greet).reversed());
    assertThat(greetings(list)).containsExactly("v1", "bean");
    plugins.put("early.jar", EARLY);
    plugins.put("greeter.jar", Jars.SECOND);

    assertThat(greetings(list)).containsExactly("v2", "early", "bean");
  }

  @Test
  void aFilteredStreamHasWhatThePlainOneHas() throws IOException {
    start(bridge -> bridge.expose(Greeter.class), Chain.class);
    ObjectProvider<Greeter> provider = context.getBean(Chain.class).provider();
    assertThat(provider.stream(type -> true)).isEmpty();

    plugins.put("greeter.jar", Jars.FIRST);
    plugins.put("early.jar", EARLY);
    assertThat(greetings(provider.stream(type -> true).toList()))
        .containsExactlyInAnyOrder("v1", "early");
    assertThat(greetings(provider.orderedStream(type -> true).toList()))
        .containsExactly("early", "v1");
    assertThat(provider.stream(type -> false)).isEmpty();

    plugins.remove("early.jar");
    assertThat(greetings(provider.stream(type -> true).toList())).containsExactly("v1");
  }

  @Test
  void aFallbackGivesWayToAPlugInAndReturns() throws Exception {
    start(bridge -> bridge.expose(Greeter.class), Default.class, Host.class);
    Greeter greeter = context.getBean(Host.class).greeter;
    assertThat(greeter.greet()).isEqualTo("bean");

    plugins.put("greeter.jar", Jars.FIRST);
    assertThat(List.of(greeter.greet(), context.getBean(Greeter.class).greet())).containsOnly("v1");

    plugins.remove("greeter.jar");
    assertThat(List.of(greeter.greet(), context.getBean(Greeter.class).greet()))
        .containsOnly("bean");
    assertThat(plugins.catalog.awaitUnloading(Duration.ofSeconds(30))).isEmpty();
  }

  @Test
  void anyOtherBeanWins() {
    plugins.put("greeter.jar", Jars.FIRST);
    start(Default.class, OtherBeanGreeter.class, Host.class);

    assertThat(context.getBean(Host.class).greeter.greet()).isEqualTo("other bean");
  }

  static class Copier {
    final List<Greeter> copy;

    Copier(List<Greeter> greeters) {
      copy = new ArrayList<>(greeters);
    }
  }

  @Test
  void aBeanThatKeepsAPartIsNamedAndTheChangeWaitsForIt() {
    plugins.put("greeter.jar", Jars.FIRST);
    CompositionContainer container = start(Copier.class);

    plugins.put("greeter.jar", Jars.SECOND);
    assertThat(container.get(Greeter.class).greet()).isEqualTo("v1");
    assertThat(container.report().problems().toString()).contains("pinned-import", "Copier.copy");

    context.getBean(Copier.class).copy.clear();
    plugins.catalog.refresh();
    assertThat(container.get(Greeter.class).greet()).isEqualTo("v2");
  }

  @Test
  void aSecondJarForASingleInjectionDoesNotStopTheStart() throws IOException {
    plugins.put("one.jar", Jars.FIRST);
    plugins.put("two.jar", Jars.SECOND);
    start(Host.class);
    Greeter greeter = context.getBean(Host.class).greeter;
    assertThatThrownBy(greeter::greet).hasMessageContainingAll("one.jar", "two.jar");

    plugins.remove("one.jar");
    assertThat(greeter.greet()).isEqualTo("v2");
  }

  @Test
  void aSetCanBeChangedAsSpringsCan() {
    plugins.put("greeter.jar", Jars.FIRST);
    start(BeanGreeter.class, Pool.class);
    Set<Greeter> set = context.getBean(Pool.class).greeters();

    set.retainAll(Set.of(context.getBean(BeanGreeter.class)));
    assertThat(greetings(set)).containsExactly("bean");
    set.clear();
    assertThat(set).isEmpty();
  }

  record Pool(Set<Greeter> greeters) {}

  @Order(1)
  public abstract static class First implements Greeter {}

  @Test
  void anInheritedOrderCounts() {
    plugins.put(
        "heir.jar",
        PluginJar.ofSource(
            "@dev.mortise.Export(%s.class) public class Heir extends %s { public String greet() { return \"heir\"; } }"
                .formatted(Greeter.class.getCanonicalName(), First.class.getCanonicalName())));
    start(BeanGreeter.class, Chain.class);

    assertThat(greetings(context.getBean(Chain.class).list())).containsExactly("heir", "bean");
  }

  @Fallback
  @Scope("thread")
  static class OfVisitor implements Greeter {
    private final String visitor = Thread.currentThread().getName();

    @Override
    public String greet() {
      return visitor;
    }
  }

  @Test
  void aFallbackKeepsItsScope() {
    start(bridge -> bridge.expose(Greeter.class), OfVisitor.class, Asker.class);
    ObjectProvider<Greeter> provider = context.getBean(Asker.class).provider();

    assertThat(
            Stream.of("first", "second")
                .map(
                    name ->
                        CompletableFuture.supplyAsync(
                                () -> provider.getObject().greet(),
                                task -> new Thread(task, name).start())
                            .join()))
        .containsExactly("first", "second");
  }

  record Asker(ObjectProvider<Greeter> provider) {}

  public static class Bus {
    public final List<Object> listeners = new CopyOnWriteArrayList<>();
  }

  record Subscribing(List<Greeter> greeters, Bus bus) {}

  @Test
  void aPartThatHasSubscribedItselfCanLeave() throws IOException {
    plugins.put(
        "greeter.jar",
        Jars.greeter(
            "@Eager",
            """
        @Import %s bus;
        @OnImportsSatisfied void subscribe() { bus.listeners.add(this); }

        """
                .formatted(Bus.class.getCanonicalName()),
            "\"v1\""));
    CompositionContainer container = start(Bus.class, Subscribing.class);
    assertThat(context.getBean(Bus.class).listeners).hasSize(1);

    plugins.remove("greeter.jar");

    assertThat(container.has(Greeter.class)).isFalse();
  }

  static class Registrar {
    Registrar(List<Greeter> greeters, Bus registry) {
      registry.listeners.addAll(greeters);
    }
  }

  @Test
  void aBeanThatWasHandedAPartIsNamedToo() throws IOException {
    plugins.put("greeter.jar", Jars.FIRST);
    CompositionContainer container = start(Bus.class, Registrar.class);

    plugins.remove("greeter.jar");

    assertThat(container.report().problems().toString()).contains("pinned-import", "Bus.listeners");
  }

  static class Step<S extends Step<S>> {}

  @SuppressWarnings("rawtypes") // that is the case under test
  record Flow(Step step, Optional<Step> again) {}

  @Test
  void aRawSelfBoundedTypeIsLeftToSpring() {
    start(Step.class, Flow.class);

    assertThat(context.getBean(Flow.class).step()).isSameAs(context.getBean(Step.class));
  }

  record Farewell(ObjectProvider<Store> stores, List<Store> seen) implements DisposableBean {
    @Override
    public void destroy() {
      stores.forEach(seen::add);
    }
  }

  @Test
  void aProviderWorksInADestroyMethod() {
    List<Store> seen = new ArrayList<>();
    context.registerBean(
        "farewell", Farewell.class, () -> new Farewell(context.getBeanProvider(Store.class), seen));
    start(NorthStore.class);
    context.close();

    assertThat(seen).hasSize(1);
  }

  @Test
  void aContextThatMakesItsFactoryAtEachRefreshCanBeBridged() {
    plugins.put("greeter.jar", Jars.FIRST);
    try (var classic =
        new AbstractRefreshableApplicationContext() {
          @Override
          protected void loadBeanDefinitions(DefaultListableBeanFactory factory) {
            new AnnotatedBeanDefinitionReader(factory).register(Host.class);
          }
        }) {
      MortiseSpring.install(classic, plugins.catalog);
      classic.refresh();
      assertThat(classic.getBean(Host.class).greeter.greet()).isEqualTo("v1");

      classic.refresh();
      plugins.put("greeter.jar", Jars.SECOND);
      assertThat(classic.getBean(Host.class).greeter.greet()).isEqualTo("v2");
    }
  }
}
