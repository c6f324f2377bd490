package dev.mortise.bridge.internal;

import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.OrderUtils;
import org.springframework.util.ClassUtils;

/** Spring's order of beans as numbers, so that parts can be merged in. The lowest comes first. */
public final class Orders {
  private Orders() {}

  public static long of(@Nullable Object value, @Nullable Integer declared) {
    int order =
        declared != null
            ? declared
            : value instanceof Ordered ordered ? ordered.getOrder() : Ordered.LOWEST_PRECEDENCE;
    return value instanceof PriorityOrdered ? order - (1L << Integer.SIZE) : order;
  }

  /** Spring caches the class, which is undone when its plug-in leaves. */
  public static long ofPart(Object value) {
    return of(
        value,
        value instanceof Ordered ? null : OrderUtils.getOrder(ClassUtils.getUserClass(value)));
  }
}
