package dev.mortise.bridge.boot;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** The health indicator, in the classes of Boot 4. */
@ConditionalOnClass(HealthIndicator.class)
@Conditional(HealthWanted.class)
final class Boot4Health {
  private Boot4Health() {}

  @Bean
  @ConditionalOnMissingBean(name = "mortiseHealthIndicator")
  static HealthIndicator mortiseHealthIndicator(BeanFactory beans) {
    return () -> {
      HealthCheck check = HealthCheck.of(beans);
      return Health.status(check.status()).withDetails(check.details()).build();
    };
  }
}
