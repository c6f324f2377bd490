package dev.mortise.tests.bridge.spring;

import dev.mortise.bridge.spring.MortiseSpring;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.PluginFolder;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.SimpleThreadScope;

/** Starts a context on a folder of plug-ins, and closes both. */
abstract class BridgedContexts {
  final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
  PluginFolder plugins;

  @BeforeEach
  void open(@TempDir Path folder) {
    plugins = new PluginFolder(folder);
  }

  @AfterEach
  void close() {
    context.close();
    plugins.close();
  }

  CompositionContainer start(Class<?>... beans) {
    return start(bridge -> bridge, beans);
  }

  CompositionContainer start(UnaryOperator<MortiseSpring> settings, Class<?>... beans) {
    context.getBeanFactory().registerScope("thread", new SimpleThreadScope());
    context.register(beans);
    settings.apply(MortiseSpring.of(plugins.catalog)).installIn(context);
    context.refresh();
    return context.getBean(CompositionContainer.class);
  }

  static List<String> greetings(Collection<? extends Greeter> greeters) {
    return greeters.stream().map(Greeter::greet).toList();
  }
}
