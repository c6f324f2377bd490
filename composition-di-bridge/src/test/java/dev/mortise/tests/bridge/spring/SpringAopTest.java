package dev.mortise.tests.bridge.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import java.util.function.IntSupplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;

/** Spring can advise a proxy of Mortise's by its class, as Spring Boot does by default. */
class SpringAopTest {
  interface Own extends IntSupplier {}

  @Export(Own.class)
  @Export(IntSupplier.class)
  static class Seven implements Own {
    @Override
    public int getAsInt() {
      return 7;
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {Own.class, IntSupplier.class})
  void aLiveProxyCanBeAdvised(Class<?> contract) {
    try (CompositionContainer container = CompositionContainer.of(TypeCatalog.of(Seven.class))) {
      ProxyFactory factory = new ProxyFactory(container.live(contract).proxy());
      factory.setProxyTargetClass(true);
      factory.addAdvice((MethodInterceptor) call -> 2 * (Integer) call.proceed());

      assertThat(((IntSupplier) factory.getProxy()).getAsInt()).isEqualTo(14);
    }
  }
}
