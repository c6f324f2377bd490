package dev.mortise.bridge.spring;

import dev.mortise.bridge.internal.Lent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.Ordered;

/** Asks Spring what it would inject if there were no Mortise. */
final class OwnBeans {
  private static final ThreadLocal<DependencyDescriptor> ASKING = new ThreadLocal<>();

  /** Which beans Spring has for a single dependency. */
  enum Candidates {
    NONE,
    /** Only some that are marked {@code @Fallback}. */
    DEFAULTS,
    SOME
  }

  /** What Spring has resolved, and from which beans. */
  record Found(@Nullable Object value, Set<String> names) {
    /** Returns the elements of a collection, an array or a stream; the last only once. */
    List<Object> elements() {
      Stream<?> elements =
          value instanceof Stream<?> stream
              ? stream
              : value instanceof Collection<?> several
                  ? several.stream()
                  : value instanceof Object[] array ? Stream.of(array) : Stream.empty();
      return elements.<Object>map(each -> each).toList();
    }
  }

  private final DefaultListableBeanFactory factory;

  OwnBeans(DefaultListableBeanFactory factory) {
    this.factory = factory;
  }

  /** Returns whether Spring is resolving a point for this class, so the bridge must keep out. */
  @SuppressWarnings("ReferenceEquality") // an equal point is that of another bean of the same class
  static boolean isAsking(DependencyDescriptor point) {
    return point instanceof BeanQuery || ASKING.get() == point;
  }

  /** Asks no more than Spring itself is about to, so it creates nothing that Spring would not. */
  Candidates candidatesFor(DependencyDescriptor point) {
    for (String name :
        Arrays.asList(
            point.getDependencyName(),
            factory.getAutowireCandidateResolver().getSuggestedName(point))) {
      if (name != null
          && factory.containsBean(name)
          && factory.isTypeMatch(name, point.getDependencyType())
          && kindOf(name, point) == Candidates.SOME) {
        return Candidates.SOME;
      }
    }
    Candidates best = Candidates.NONE;
    for (String name :
        BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
            factory, point.getDependencyType(), true, point.isEager())) {
      best = Collections.max(List.of(best, kindOf(name, point)));
    }
    return best;
  }

  private Candidates kindOf(String name, DependencyDescriptor point) {
    if (!factory.isAutowireCandidate(name, point)) {
      return Candidates.NONE;
    }
    Bean bean = Bean.find(factory, name);
    return bean != null && bean.standing() == Lent.Standing.GIVES_WAY_TO_PLUGINS
        ? Candidates.DEFAULTS
        : Candidates.SOME;
  }

  /** Returns whether Spring may fill a point that no bean fits, as it does a map or the context. */
  boolean mayHaveValue(DependencyDescriptor point) {
    return point.getDependencyType() == Map.class
        || new BeanQuery(point.getDependencyType()).choiceOf(factory).builtIn() != null;
  }

  /** Returns the order of each bean in a collection that Spring has sorted. */
  Map<Object, Long> ordersOf(Found found, List<Object> elements) {
    List<Long> orders = new ArrayList<>();
    for (String name : found.names()) {
      Bean bean = Bean.find(factory, name);
      if (bean != null) {
        Object singleton = bean.factory().getSingleton(bean.name());
        orders.add(bean.order(singleton instanceof FactoryBean ? null : singleton));
      }
    }
    // Spring has sorted the beans by these numbers, so the nth number is that of the nth bean.
    Collections.sort(orders);
    IdentityHashMap<Object, Long> byBean = new IdentityHashMap<>();
    for (int i = 0; i < elements.size(); i++) {
      byBean.put(elements.get(i), i < orders.size() ? orders.get(i) : Ordered.LOWEST_PRECEDENCE);
    }
    return byBean;
  }

  /** Returns Spring's value for a point, which is null if it has none. */
  Found resolveIfAny(DependencyDescriptor point, @Nullable String requester) {
    return resolve(new NotRequired(point), requester);
  }

  Found resolve(DependencyDescriptor point, @Nullable String requester) {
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
      return new Found(value, names);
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
