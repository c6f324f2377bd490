package dev.mortise.bridge.boot;

import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * Bridges the application's context as the {@code mortise.*} properties say, and adds a health
 * indicator, an endpoint and meters if Actuator is present. It installs no bridge if the
 * application has its own {@link CompositionContainer} bean. The context closes all that this
 * creates. A property that cannot be used stops the application's start.
 */
@AutoConfiguration
// Last, so that only those who ask to come after it take an exposed contract for a bean.
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@ConditionalOnProperty(name = "mortise.enabled", matchIfMissing = true)
@Import({
  Announcement.class,
  Boot3Health.class,
  Boot4Health.class,
  MortiseEndpoint.Definition.class,
  Metrics.class
})
public final class MortiseAutoConfiguration {
  static final class PluginsWanted implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      MortiseProperties.Plugins plugins = MortiseProperties.of(context.getEnvironment()).plugins();
      return plugins.directory() == null
          ? !plugins.projects().isEmpty()
          : !plugins.directory().equalsIgnoreCase("false");
    }
  }

  private MortiseAutoConfiguration() {}

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean(value = CompositionContainer.class, search = SearchStrategy.CURRENT)
  static Installer mortiseInstaller() {
    return new Installer();
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @Conditional(PluginsWanted.class)
  @ConditionalOnMissingBean
  static DirectoryCatalog mortisePlugins(
      @Qualifier("mortiseSurroundings") Surroundings surroundings) {
    DirectoryCatalog.Builder builder = surroundings.properties().plugins().toBuilder();
    ClassLoader host = surroundings.context().getClassLoader();
    return (host == null ? builder : builder.hostLoader(host)).build();
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static Surroundings mortiseSurroundings() {
    return new Surroundings();
  }
}
