package dev.mortise.bridge.boot;

import dev.mortise.bridge.internal.HeldParts;
import dev.mortise.container.CompositionContainer;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.actuate.endpoint.StatusAggregator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** The health indicator, in the classes of Boot 4. */
@ConditionalOnClass(HealthIndicator.class)
@Conditional(HealthWanted.class)
final class Boot4Health {
  private Boot4Health() {}

  @Bean
  @Conditional(HealthWanted.OfParts.class)
  static HealthIndicator pluginsHealthIndicator(BeanFactory beans) {
    HeldParts<HealthIndicator> parts =
        new HeldParts<>(() -> beans.getBean(CompositionContainer.class), HealthIndicator.class);
    return () -> {
      Map<String, Health> each =
          HealthCheck.ofEach(parts, HealthIndicator::health, e -> Health.down(e).build());
      Set<Status> statuses =
          each.values().stream().map(Health::getStatus).collect(Collectors.toSet());
      StatusAggregator aggregator =
          beans.getBeanProvider(StatusAggregator.class).getIfUnique(StatusAggregator::getDefault);
      return Health.status(each.isEmpty() ? Status.UP : aggregator.getAggregateStatus(statuses))
          .withDetails(each)
          .build();
    };
  }

  @Bean
  @ConditionalOnMissingBean(name = "mortiseHealthIndicator")
  static HealthIndicator mortiseHealthIndicator(BeanFactory beans) {
    return () -> {
      HealthCheck check = HealthCheck.of(beans);
      return Health.status(check.status()).withDetails(check.details()).build();
    };
  }
}
