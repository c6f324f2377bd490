package dev.mortise.bridge.spring;

import dev.mortise.bridge.DiExports;
import java.util.Objects;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** The bridge in one direction: from a Spring context to Mortise. */
public final class SpringExports {
  private SpringExports() {}

  /**
   * Returns the beans of a context and its ancestors as exports: under each of their types,
   * unnamed, by name and by qualifier. Listing creates nothing, each bean keeps its scope, and
   * Mortise closes none. The result is safe for use by several threads.
   *
   * <p>The beans appear when the context is refreshed. Later registrations are noticed within a
   * second, by a daemon thread that ends with the context or the container.
   *
   * @throws IllegalArgumentException if the context is not configurable
   */
  public static DiExports of(ApplicationContext context) {
    if (!(Objects.requireNonNull(context, "context")
        instanceof ConfigurableApplicationContext configurable)) {
      throw new IllegalArgumentException(
          context.getClass().getName() + " is not a ConfigurableApplicationContext");
    }
    return DiExports.of(new SpringAdapter(configurable, null));
  }
}
