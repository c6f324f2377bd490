package dev.mortise.bridge.spring;

import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.Order;

/** Spring's order of beans as numbers, so that parts can be merged in. The lowest comes first. */
final class Orders {
  private Orders() {}

  static long of(@Nullable Object value, @Nullable Integer declared) {
    int order =
        declared != null
            ? declared
            : value instanceof Ordered ordered ? ordered.getOrder() : Ordered.LOWEST_PRECEDENCE;
    return value instanceof PriorityOrdered ? order - (1L << Integer.SIZE) : order;
  }

  /** Spring's own utilities would cache the part's class. */
  static long ofPart(Object value) {
    Order order = value instanceof Ordered ? null : value.getClass().getAnnotation(Order.class);
    return of(value, order == null ? null : order.value());
  }
}
