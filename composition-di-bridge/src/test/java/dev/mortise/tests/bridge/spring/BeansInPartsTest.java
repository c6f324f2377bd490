package dev.mortise.tests.bridge.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.SouthStore;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Jars;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.core.annotation.Order;
import org.springframework.core.io.ResourceLoader;

/** A plug-in imports what a bean can inject. */
public class BeansInPartsTest extends BridgedContexts {
  private static final String HERE = BeansInPartsTest.class.getName();

  public interface Template<K, V> {}

  public static class Visit {
    private final String visitor = Thread.currentThread().getName();

    public String visitor() {
      return visitor;
    }
  }

  record Greeters(List<Greeter> all) {}

  record Stores(List<Store> all) {}

  static class Several {
    @Bean
    @Primary
    @Order(3)
    Store production() {
      return new NorthStore();
    }

    @Bean
    @Order(1)
    Store archive() {
      return new SouthStore();
    }

    @Bean
    Store unordered() {
      return new Store() {};
    }

    @Bean
    Template<?, ?> template() {
      return new Template<>() {};
    }
  }

  private void install(String members, String greeting) {
    plugins.put("greeter.jar", Jars.greeter("", members, greeting));
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        ApplicationEventPublisher.class,
        ApplicationContext.class,
        BeanFactory.class,
        ResourceLoader.class
      })
  void springsOwnValuesAreThere(Class<?> type) {
    install("@Import " + type.getName() + " own;", "\"\" + System.identityHashCode(own)");
    CompositionContainer container = start(Host.class);

    Object expected = type == BeanFactory.class ? context.getBeanFactory() : context;
    assertThat(container.get(Greeter.class).greet())
        .isEqualTo("" + System.identityHashCode(expected));
  }

  @Test
  void visibleLimitsSpringsOwnValuesToo() {
    CompositionContainer container =
        start(bridge -> bridge.visible(all -> all.limitTo(Store.class)), NorthStore.class);

    assertThat(container.has(Store.class)).isTrue();
    assertThat(container.has(ApplicationContext.class)).isFalse();
    assertThat(container.has(BeanFactory.class)).isFalse();
  }

  @Test
  void aBeanWithWildcardsFits() {
    install("@Import " + HERE + ".Template<String, Integer> template;", "template.toString()");

    assertThat(start(Several.class).get(Greeter.class).greet())
        .isEqualTo(context.getBean("template").toString());
  }

  @Test
  void springsQualifierIsObeyed() {
    install(
        "Store store; @jakarta.inject.Inject PluginGreeter(@"
            + Qualifier.class.getName()
            + "(\"archive\") Store given) { store = given; }",
        "store.getClass().getSimpleName()");

    assertThat(start(Several.class).get(Greeter.class).greet()).isEqualTo("SouthStore");
  }

  @Test
  void aListIsInTheOrderThatABeanGets() {
    install("@ImportMany java.util.List<Store> stores;", "stores.toString()");
    CompositionContainer container = start(Several.class, Stores.class);

    List<Store> springs = List.copyOf(context.getBean(Stores.class).all());
    assertThat(springs).hasSize(3).first().isInstanceOf(SouthStore.class);
    assertThat(container.get(Greeter.class).greet()).isEqualTo(springs.toString());
  }

  static class BareVisits {
    @Bean
    @Scope("thread")
    Visit visit() {
      return new Visit();
    }
  }

  static class ProxiedVisits {
    @Bean
    @Scope(value = "thread", proxyMode = ScopedProxyMode.TARGET_CLASS)
    Visit visit() {
      return new Visit();
    }
  }

  private static String askedBy(String visitor, Greeter greeter) {
    return CompletableFuture.supplyAsync(greeter::greet, task -> new Thread(task, visitor).start())
        .join();
  }

  @Test
  void aSharedPartCannotKeepAShorterLivedBean() {
    install("@Import " + HERE + ".Visit visit;", "visit.visitor()");
    CompositionContainer container = start(BareVisits.class);

    assertThat(container.has(Greeter.class)).isFalse();
    assertThat(container.report().problems().toString())
        .contains("PluginGreeter", "thread", "Provider");
  }

  @Test
  void aProviderGivesEachVisitorsOwnBean() {
    install("@Import jakarta.inject.Provider<" + HERE + ".Visit> visit;", "visit.get().visitor()");
    Greeter greeter = start(BareVisits.class).get(Greeter.class);

    assertThat(List.of(askedBy("first", greeter), askedBy("second", greeter)))
        .containsExactly("first", "second");
  }

  @Test
  void aScopedProxyIsKnownBeforeTheFirstBeanAsksForThePartEvenIfStrict() {
    install("@Import " + HERE + ".Visit visit;", "visit.visitor()");
    start(
        bridge -> bridge.container(CompositionContainer.Builder::strict),
        Host.class,
        ProxiedVisits.class);
    Greeter greeter = context.getBean(Host.class).greeter;

    assertThat(List.of(askedBy("first", greeter), askedBy("second", greeter)))
        .containsExactly("first", "second");
  }

  @Test
  void strictStillRefusesWhatIsMissingWhenAllBeansAreThere() {
    install("@Import Store store;", "\"never\"");

    assertThatThrownBy(
            () ->
                start(
                    bridge -> bridge.container(CompositionContainer.Builder::strict),
                    Greeters.class))
        .hasStackTraceContaining("field store needs exactly one Store");
  }
}
