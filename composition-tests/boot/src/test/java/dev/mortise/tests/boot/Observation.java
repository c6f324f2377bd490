package dev.mortise.tests.boot;

import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.boot.shop.Shop;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ReflectionUtils;

/** Starts the shop, and writes down all that the bridge must not change. */
public final class Observation {
  private final List<String> lines = new CopyOnWriteArrayList<>();

  private Observation() {}

  /** Is also the main method that ahead-of-time processing calls. */
  public static void main(String[] arguments) throws IOException {
    List<String> lines = of(arguments);
    Files.write(Path.of(System.getProperty("observation")), lines);
  }

  static List<String> of(String... arguments) {
    Observation observation = new Observation();
    Host.logOf(() -> observation.run(arguments))
        .lines()
        .filter(line -> line.matches(".*\\] (WARN|ERROR) .*"))
        .forEach(line -> observation.lines.add("log " + line));
    return observation.lines;
  }

  private void run(String... arguments) {
    SpringApplication application = new SpringApplication(Shop.class);
    application.setMainApplicationClass(Observation.class);
    application.addInitializers(
        (ConfigurableApplicationContext context) ->
            context.getBeanFactory().addBeanPostProcessor(new Order()));
    try (var context = application.run(arguments)) {
      ConfigurableListableBeanFactory factory = context.getBeanFactory();
      IdentityHashMap<Object, String> names = new IdentityHashMap<>();
      Stream.of(factory.getSingletonNames())
          .sorted()
          .forEach(name -> names.put(factory.getSingleton(name), name));
      for (String name : factory.getBeanDefinitionNames()) {
        note("defined", name, "");
        if (factory.containsSingleton(name)) {
          note(
              "depends",
              name,
              Stream.of(factory.getDependenciesForBean(name))
                  .filter(each -> factory.containsBean(each) && !isTheBridges(each))
                  .sorted()
                  .toList());
          noteFields(name, factory.getSingleton(name), names);
        }
      }
      Shop.Prices prices = context.getBean(Shop.Prices.class);
      lines.add("prices " + prices.look() + ", " + prices.look());
      if (context.containsBean("mortiseContainer")) {
        lines.add(
            "bridged "
                + context.getBean(CompositionContainer.class).getAll(Greeter.class).stream()
                    .map(Greeter::greet)
                    .toList());
      }
    }
  }

  private void noteFields(String name, Object bean, IdentityHashMap<Object, String> names) {
    ReflectionUtils.doWithFields(
        bean.getClass(),
        field -> {
          Object value = field.get(bean);
          Stream<?> held =
              value instanceof List<?> list ? Stream.of(list.toArray()) : Stream.of(value);
          List<String> beans =
              held.map(names::get).filter(each -> each != null && !isTheBridges(each)).toList();
          if (!beans.isEmpty()) {
            note("holds", name, field.getName() + " " + beans);
          }
        },
        field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible());
  }

  private static boolean isTheBridges(String name) {
    return name.startsWith("mortise") || name.startsWith("dev.mortise.bridge.");
  }

  private void note(String what, String bean, Object detail) {
    if (!isTheBridges(bean) && !bean.startsWith("(inner bean)")) {
      lines.add(what + " " + bean + " " + detail);
    }
  }

  private final class Order
      implements InstantiationAwareBeanPostProcessor, DestructionAwareBeanPostProcessor {
    @Override
    public boolean postProcessAfterInstantiation(Object bean, String name) {
      note("created", name, "");
      return true;
    }

    @Override
    public void postProcessBeforeDestruction(Object bean, String name) {
      note("destroyed", name, "");
    }
  }
}
