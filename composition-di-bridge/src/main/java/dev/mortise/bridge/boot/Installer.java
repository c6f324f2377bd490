package dev.mortise.bridge.boot;

import dev.mortise.bridge.spring.MortiseSpring;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ClasspathCatalog;
import java.util.List;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.context.support.GenericApplicationContext;

/**
 * Installs the bridge as the properties say. It runs at each start, also after ahead-of-time
 * processing.
 */
final class Installer extends Surroundings implements BeanDefinitionRegistryPostProcessor {
  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
    Announcement.withdraw(registry);
    MortiseProperties properties = properties();
    Catalog[] catalogs =
        properties.packages().isEmpty()
            ? new Catalog[0]
            : new Catalog[] {ClasspathCatalog.of(properties.packages().toArray(String[]::new))};
    List<Class<?>> visible = properties.visibleTypes();
    MortiseSpring.of(catalogs)
        .expose(properties.expose().toArray(Class<?>[]::new))
        .visible(all -> visible == null ? all : all.limitTo(visible.toArray(Class<?>[]::new)))
        .container(
            builder -> {
              builder.drainLimit(properties.drainLimit()).startLimit(properties.startLimit());
              if (properties.strict()) {
                builder.strict();
              }
            })
        .installIn((GenericApplicationContext) context());
  }
}
