package dev.mortise.bridge.spring;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.SimpleAutowireCandidateResolver;
import org.springframework.util.ReflectionUtils;

/**
 * Tells the injection points that stand for {@code ObjectProvider.stream()}. Spring has no API for
 * that, so this watches once what it does, and says so if that cannot be told apart.
 */
final class StreamPoints {
  private static final StreamPoints OF_THIS_SPRING = new StreamPoints();

  @SuppressWarnings("UnusedVariable") // Spring reads its type
  private @Nullable ObjectProvider<StreamPoints> example;

  private final @Nullable Class<?> kind;
  private final @Nullable Method isOrdered;

  private StreamPoints() {
    List<Class<?>> seen = new ArrayList<>();
    DefaultListableBeanFactory factory = new DefaultListableBeanFactory();
    factory.setAutowireCandidateResolver(
        new SimpleAutowireCandidateResolver() {
          @Override
          public @Nullable Object getSuggestedValue(DependencyDescriptor point) {
            seen.add(point.getClass());
            return null;
          }
        });
    Field field = Objects.requireNonNull(ReflectionUtils.findField(StreamPoints.class, "example"));
    ObjectProvider<?> provider =
        (ObjectProvider<?>)
            Objects.requireNonNull(
                factory.resolveDependency(new DependencyDescriptor(field, false), null));
    provider.stream().close();
    provider.getIfAvailable();
    kind = seen.size() == 2 && seen.get(0) != seen.get(1) ? seen.get(0) : null;
    Method accessor = kind == null ? null : ReflectionUtils.findMethod(kind, "isOrdered");
    isOrdered = accessor != null && accessor.trySetAccessible() ? accessor : null;
    if (kind == null) {
      LoggerFactory.getLogger(MortiseSpring.class)
          .warn(
              "With this Spring, ObjectProvider.stream() and orderedStream() are not supported for exports; inject a List.");
    }
  }

  static boolean includes(DependencyDescriptor point) {
    return point.getClass() == OF_THIS_SPRING.kind;
  }

  /** Where that cannot be read, a stream is sorted, which does no harm. */
  static boolean isOrdered(DependencyDescriptor point) {
    Method accessor = OF_THIS_SPRING.isOrdered;
    return accessor == null || Boolean.TRUE.equals(ReflectionUtils.invokeMethod(accessor, point));
  }
}
