package dev.mortise.bridge.boot;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * The context and the properties. As a parameter, the context would be looked up by type, and that
 * creates factory beans before the post-processors exist.
 */
class Surroundings implements ApplicationContextAware {
  private @Nullable ApplicationContext context;

  @Override
  public final void setApplicationContext(ApplicationContext given) {
    context = given;
  }

  final ConfigurableApplicationContext context() {
    return (ConfigurableApplicationContext) Objects.requireNonNull(context);
  }

  final MortiseProperties properties() {
    return MortiseProperties.of(context().getEnvironment());
  }
}
