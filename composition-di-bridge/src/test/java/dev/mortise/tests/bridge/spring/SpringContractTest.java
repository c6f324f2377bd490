package dev.mortise.tests.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.bridge.DiExports;
import dev.mortise.bridge.spring.MortiseSpring;
import dev.mortise.bridge.spring.SpringExports;
import dev.mortise.tests.bridge.BridgeContract;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Setup;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.convert.support.DefaultConversionService;

class SpringContractTest extends BridgeContract {
  private record SpringApplication(AnnotationConfigApplicationContext context, boolean bridged)
      implements Application {
    @Override
    public <T> T get(Class<T> type) {
      return context.getBean(type);
    }

    @Override
    public DiExports exports() {
      return SpringExports.of(context);
    }

    @Override
    public Application child(Setup setup) {
      var child = new AnnotationConfigApplicationContext();
      child.setParent(context);
      return start(child, setup, bridged);
    }

    @Override
    public void close() {
      context.close();
    }
  }

  @Override
  protected Application create(Setup setup, boolean bridged) {
    var context = new AnnotationConfigApplicationContext();
    // As in Spring Boot. It caches the class of whatever it is shown.
    context.getBeanFactory().setConversionService(new DefaultConversionService());
    return start(context, setup, bridged);
  }

  @Override
  protected boolean closesBeans() {
    return true;
  }

  private static Application start(
      AnnotationConfigApplicationContext context, Setup setup, boolean bridged) {
    MortiseSpring bridge = MortiseSpring.of(setup.catalog).visible(setup.visible);
    // Spring needs no list of contracts, except for one that nothing may export yet.
    if (setup.exposed.contains(Contract.of(Greeter.class)) && setup.catalog.parts().isEmpty()) {
      bridge = bridge.expose(Greeter.class);
    }
    if (bridged && setup.bridgeFirst) {
      bridge.installIn(context);
    }
    setup.beans.forEach(bean -> register(context, bean));
    if (bridged && !setup.bridgeFirst) {
      bridge.installIn(context);
    }
    context.refresh();
    return new SpringApplication(context, bridged);
  }

  private static void register(AnnotationConfigApplicationContext context, Setup.Bean bean) {
    String name = bean.contract().name();
    context.registerBean(
        name.isEmpty() ? bean.implementation().getSimpleName() : name,
        bean.implementation(),
        definition -> {
          definition.setLazyInit(true);
          if (bean.kind() == Setup.Kind.PROTOTYPE) {
            definition.setScope(BeanDefinition.SCOPE_PROTOTYPE);
          }
        });
  }
}
