package dev.mortise.bridge.boot;

import dev.mortise.bridge.metrics.MortiseMetrics;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** The meters, for a host that has Micrometer. */
@ConditionalOnClass(MeterBinder.class)
final class Metrics {
  private Metrics() {}

  @Bean
  @ConditionalOnMissingBean
  static MortiseMetrics mortiseMetrics(BeanFactory beans) {
    return MortiseMetrics.of(
        beans.getBean(CompositionContainer.class),
        beans.getBeanProvider(DirectoryCatalog.class).stream().toArray(DirectoryCatalog[]::new));
  }
}
