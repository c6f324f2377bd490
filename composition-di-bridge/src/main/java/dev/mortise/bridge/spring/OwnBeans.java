package dev.mortise.bridge.spring;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Asks Spring what it would inject if there were no Mortise. */
final class OwnBeans {
  private static final ThreadLocal<DependencyDescriptor> ASKING = new ThreadLocal<>();

  private final DefaultListableBeanFactory factory;

  OwnBeans(DefaultListableBeanFactory factory) {
    this.factory = factory;
  }

  /** Returns whether Spring is resolving a point for this class, so the bridge must keep out. */
  @SuppressWarnings("ReferenceEquality") // an equal point is that of another bean of the same class
  static boolean isAsking(DependencyDescriptor point) {
    return ASKING.get() == point;
  }

  /** Returns whether a bean fits a single dependency. It creates none. */
  boolean hasCandidate(DependencyDescriptor point) {
    for (String name :
        BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
            factory, point.getDependencyType(), true, point.isEager())) {
      if (factory.isAutowireCandidate(name, point)) {
        return true;
      }
    }
    return false;
  }

  /** Returns Spring's value for a point, or null if it has none. */
  @Nullable Object resolveIfAny(DependencyDescriptor point, @Nullable String requester) {
    return resolve(new NotRequired(point), requester);
  }

  @Nullable Object resolve(DependencyDescriptor point, @Nullable String requester) {
    DependencyDescriptor outer = ASKING.get();
    ASKING.set(point);
    try {
      Set<String> names = new LinkedHashSet<>();
      Object value =
          factory.doResolveDependency(
              point, requester != null ? requester : soleBeanThatDeclares(point), names, null);
      for (String name : names) {
        if (requester != null && factory.containsBean(name)) {
          factory.registerDependentBean(name, requester);
        }
      }
      return value;
    } finally {
      if (outer == null) {
        ASKING.remove();
      } else {
        ASKING.set(outer);
      }
    }
  }

  /** Spring does not say whom a provider serves, yet a bean must be kept from its own stream. */
  private @Nullable String soleBeanThatDeclares(DependencyDescriptor point) {
    String[] names =
        factory.getBeanNamesForType(point.getMember().getDeclaringClass(), true, false);
    return names.length == 1 ? names[0] : null;
  }

  private static final class NotRequired extends DependencyDescriptor {
    private static final long serialVersionUID = 1L;

    NotRequired(DependencyDescriptor original) {
      super(original);
    }

    @Override
    public boolean isRequired() {
      return false;
    }
  }
}
