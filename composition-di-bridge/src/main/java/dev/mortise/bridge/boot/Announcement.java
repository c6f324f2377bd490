package dev.mortise.bridge.boot;

import dev.mortise.container.CompositionContainer;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Shows the container and the exposed contracts to the conditions of later auto-configurations,
 * which are judged before the bridge is installed.
 */
final class Announcement implements ImportBeanDefinitionRegistrar {
  private static final String PREFIX = "mortiseAnnounces:";

  private final Environment environment;

  Announcement(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void registerBeanDefinitions(
      AnnotationMetadata importer, BeanDefinitionRegistry registry) {
    if (registry.containsBeanDefinition("mortiseInstaller")) {
      Set<Class<?>> types = new LinkedHashSet<>(MortiseProperties.of(environment).expose());
      // Boot would take a filter or a listener of its own for overridden.
      types.removeIf(
          type -> type.getName().matches("jakarta\\.servlet\\..*|org\\.springframework\\..*"));
      types.add(CompositionContainer.class);
      types.forEach(
          type ->
              registry.registerBeanDefinition(
                  PREFIX + type.getName(), new RootBeanDefinition(type)));
    }
  }

  static void withdraw(BeanDefinitionRegistry registry) {
    Stream.of(registry.getBeanDefinitionNames())
        .filter(name -> name.startsWith(PREFIX))
        .forEach(registry::removeBeanDefinition);
  }
}
