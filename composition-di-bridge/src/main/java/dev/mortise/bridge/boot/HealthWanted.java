package dev.mortise.bridge.boot;

import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Boot's switches for a health indicator, whose own condition differs between Boot 3 and 4. */
final class HealthWanted implements Condition {
  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    Environment environment = context.getEnvironment();
    boolean byDefault =
        environment.getProperty("management.health.defaults.enabled", Boolean.class, true);
    return environment.getProperty("management.health.mortise.enabled", Boolean.class, byDefault);
  }

  /** Whether the host exposes the type, so that its plug-ins have a say in its health. */
  static final class OfParts implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      return MortiseProperties.of(context.getEnvironment()).expose().stream()
          .anyMatch(
              type ->
                  type.getName().matches("org\\.springframework\\.boot\\..*\\.HealthIndicator"));
    }
  }
}
