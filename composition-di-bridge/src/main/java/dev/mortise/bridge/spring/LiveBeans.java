package dev.mortise.bridge.spring;

import dev.mortise.Live;
import dev.mortise.bridge.DiBridge;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.InjectionPoint;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.ResolvableType;

/** Those of the {@link LookupBeans} that are a {@link Live}. */
final class LiveBeans {
  /** Spring tells its current injection point only to a constructor or a factory method. */
  record CurrentPoint(InjectionPoint point) {}

  private LiveBeans() {}

  /** For a lookup by {@code ResolvableType}, which has no injection point. */
  static RootBeanDefinition of(DiBridge bridge, Class<?> type) {
    RootBeanDefinition definition = new RootBeanDefinition(Live.class);
    definition.setTargetType(ResolvableType.forClassWithGenerics(Live.class, type));
    definition.setInstanceSupplier(() -> bridge.container().live(type));
    definition.setScope(BeanDefinition.SCOPE_PROTOTYPE);
    return definition;
  }

  /** For any other {@code Live} in a child context. */
  static RootBeanDefinition forAnyPoint(DiBridge bridge, AutowireCapableBeanFactory factory) {
    RootBeanDefinition definition = new RootBeanDefinition(LiveBeans.class);
    definition.setFactoryMethodName("live");
    definition.setScope(BeanDefinition.SCOPE_PROTOTYPE);
    definition.getConstructorArgumentValues().addIndexedArgumentValue(0, bridge);
    definition.getConstructorArgumentValues().addIndexedArgumentValue(1, factory);
    return definition;
  }

  /** Spring calls this. Null leaves the bean out for one who asks for all beans. */
  @SuppressWarnings("unchecked") // the contract is the point's own type argument
  static <T> @Nullable Live<T> live(DiBridge bridge, AutowireCapableBeanFactory factory) {
    return currentPoint(factory) instanceof DependencyDescriptor point
            && point.getDependencyType() == Live.class
        ? (Live<T>) bridge.container().live(Dependency.of(point).contract())
        : null;
  }

  private static @Nullable InjectionPoint currentPoint(AutowireCapableBeanFactory factory) {
    try {
      int mode = AutowireCapableBeanFactory.AUTOWIRE_CONSTRUCTOR;
      return ((CurrentPoint) factory.autowire(CurrentPoint.class, mode, false)).point();
    } catch (IllegalStateException nothingIsBeingInjected) {
      return null;
    }
  }
}
