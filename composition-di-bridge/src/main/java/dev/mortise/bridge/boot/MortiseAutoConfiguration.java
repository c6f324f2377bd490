package dev.mortise.bridge.boot;

import dev.mortise.bridge.spring.MortiseSpring;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.util.List;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;
import org.springframework.context.support.GenericApplicationContext;

/**
 * Bridges the application's context as the {@code mortise.*} properties say, and adds a health
 * indicator if Actuator is present. It installs no bridge if the application has its own {@link
 * CompositionContainer} bean. The context closes all that this creates. A property that cannot be
 * used stops the application's start.
 */
@AutoConfiguration
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@ConditionalOnProperty(name = "mortise.enabled", matchIfMissing = true)
@Import({Boot3Health.class, Boot4Health.class})
public final class MortiseAutoConfiguration {
  private MortiseAutoConfiguration() {}

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean(value = CompositionContainer.class, search = SearchStrategy.CURRENT)
  static BeanDefinitionRegistryPostProcessor mortiseInstaller(ApplicationContext context) {
    return registry ->
        bridgeFor(MortiseProperties.of(context.getEnvironment()))
            .installIn((GenericApplicationContext) context);
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnProperty("mortise.plugins.directory")
  @ConditionalOnMissingBean
  static DirectoryCatalog mortisePlugins(ApplicationContext context) {
    DirectoryCatalog.Builder builder =
        MortiseProperties.of(context.getEnvironment()).plugins().toBuilder();
    ClassLoader host = context.getClassLoader();
    return (host == null ? builder : builder.hostLoader(host)).build();
  }

  private static MortiseSpring bridgeFor(MortiseProperties properties) {
    Catalog[] catalogs =
        properties.packages().isEmpty()
            ? new Catalog[0]
            : new Catalog[] {ClasspathCatalog.of(properties.packages().toArray(String[]::new))};
    List<Class<?>> visible = properties.visibleTypes();
    return MortiseSpring.of(catalogs)
        .expose(properties.expose().toArray(Class<?>[]::new))
        .visible(all -> visible == null ? all : all.limitTo(visible.toArray(Class<?>[]::new)))
        .container(
            builder -> {
              builder.drainLimit(properties.drainLimit()).startLimit(properties.startLimit());
              if (properties.strict()) {
                builder.strict();
              }
            });
  }
}
