package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.bridge.DiAdapter;
import dev.mortise.bridge.DiRegistration;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.CannotLoadBeanClassException;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** Lists and resolves the beans of a context. */
final class SpringAdapter implements DiAdapter {
  private final ConfigurableApplicationContext context;
  private final @Nullable BeanFactory firstLeftOut;
  private final Set<Bean> used = ConcurrentHashMap.newKeySet();

  /** Takes the ancestors too, up to one that has a bridge of its own. */
  SpringAdapter(ConfigurableApplicationContext context, @Nullable BeanFactory firstLeftOut) {
    this.context = context;
    this.firstLeftOut = firstLeftOut;
  }

  @Override
  public List<DiRegistration> registrations(Contract<?> wanted) {
    List<DiRegistration> registrations = new ArrayList<>();
    Object raw =
        wanted.type() instanceof ParameterizedType generic ? generic.getRawType() : wanted.type();
    if (!(raw instanceof Class<?> type)) {
      return registrations;
    }
    Set<String> seen = new HashSet<>();
    int depth = 0;
    for (ConfigurableListableBeanFactory factory : factories()) {
      List<DiRegistration> found = new ArrayList<>();
      for (String name : namesIn(factory)) {
        if (seen.add(name)) {
          addRegistrations(new Bean(factory, name), type, wanted.name(), depth, found);
        }
      }
      found.sort(Comparator.comparingInt(registration -> ((Bean) registration.key()).order()));
      registrations.addAll(found);
      depth++;
    }
    return registrations;
  }

  private static void addRegistrations(
      Bean bean, Class<?> type, String name, int depth, List<DiRegistration> found) {
    try {
      Contract<?> unnamed = bean.isOffered() ? bean.as(type) : null;
      for (Contract<?> contract :
          unnamed == null ? List.<Contract<?>>of() : bean.under(unnamed, name)) {
        found.add(
            new DiRegistration(
                bean, contract, bean.priority() - depth, "Spring bean '" + bean.name() + "'"));
      }
    } catch (NoSuchBeanDefinitionException | CannotLoadBeanClassException ignored) {
      // It was removed meanwhile, or is a lazy bean that Spring also passes over.
    }
  }

  /** Returns the context's factory and its ancestors; none before the refresh or after the end. */
  List<ConfigurableListableBeanFactory> factories() {
    List<ConfigurableListableBeanFactory> factories = new ArrayList<>();
    BeanFactory next = context.isActive() ? context.getBeanFactory() : null;
    while (next != firstLeftOut && next instanceof ConfigurableListableBeanFactory factory) {
      factories.add(factory);
      next = factory.getParentBeanFactory();
    }
    return factories;
  }

  static List<String> namesIn(ConfigurableListableBeanFactory factory) {
    List<String> names = new ArrayList<>();
    factory.getBeanNamesIterator().forEachRemaining(names::add);
    return names;
  }

  @Override
  public Object resolve(DiRegistration registration) {
    Bean bean = (Bean) registration.key();
    if (!context.isActive()) {
      throw new IllegalStateException("The Spring context of '" + bean.name() + "' is closed");
    }
    used.add(bean);
    // A thread that the bean starts must not inherit the loader of the plug-in that asked.
    ClassLoader before = ClassUtils.overrideThreadContextClassLoader(context.getClassLoader());
    try {
      return bean.factory().getBean(bean.name());
    } catch (BeansException e) {
      if (e.contains(BeanCurrentlyInCreationException.class)) {
        throw new CompositionException(
            "A cycle runs through both containers; break it with a Provider or a Lazy. "
                + e.getMessage(),
            e);
      }
      throw e;
    } finally {
      if (before != null) {
        Thread.currentThread().setContextClassLoader(before);
      }
    }
  }

  /** Returns the beans that have been handed to Mortise. */
  Set<Bean> used() {
    return used;
  }

  @Override
  public AutoCloseable onChange(Runnable listener) {
    return new BeanWatch(context, this, listener).start();
  }
}
