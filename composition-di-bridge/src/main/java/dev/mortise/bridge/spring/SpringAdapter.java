package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.bridge.DiAdapter;
import dev.mortise.bridge.DiRegistration;
import dev.mortise.bridge.internal.Lent;
import dev.mortise.bridge.internal.RawTypes;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.CannotLoadBeanClassException;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Lists and resolves the beans of a context, and whatever else its beans can inject. */
final class SpringAdapter implements DiAdapter {
  /**
   * Less than the difference that {@code @Primary} makes, and more than that of a context's depth.
   */
  private static final int CHOSEN = 20;

  /** A value that Spring injects although it is no bean. */
  private record BuiltIn(Class<?> type, ConfigurableApplicationContext context) implements Lent {
    @Override
    public Standing standing() {
      return Standing.GIVES_WAY_TO_PARTS;
    }

    @Override
    public String shortScope() {
      return "";
    }
  }

  private final ConfigurableApplicationContext context;
  private final @Nullable BeanFactory firstLeftOut;
  private final Set<Bean> used = ConcurrentHashMap.newKeySet();
  private final List<BeanWatch> watches = new CopyOnWriteArrayList<>();

  /** For each class that was asked for, the beans that {@link #lookIntoFactoryBeans} has found. */
  private final Map<Class<?>, List<String>> asked = new ConcurrentHashMap<>();

  /** Takes the ancestors too, up to one that has a bridge of its own. */
  SpringAdapter(ConfigurableApplicationContext context, @Nullable BeanFactory firstLeftOut) {
    this.context = context;
    this.firstLeftOut = firstLeftOut;
  }

  @Override
  public List<DiRegistration> registrations(Contract<?> wanted) {
    List<ConfigurableListableBeanFactory> factories = factories();
    Class<?> type = RawTypes.of(wanted);
    if (factories.isEmpty() || !isOfHost(type)) {
      return List.of();
    }
    asked.putIfAbsent(type, List.of());
    BeanQuery query = new BeanQuery(wanted.type());
    try {
      return registrations(wanted, query, factories);
    } finally {
      if (!isOfHost(wanted.type())) {
        ResolvableType.clearCache();
      }
    }
  }

  private List<DiRegistration> registrations(
      Contract<?> wanted, BeanQuery query, List<ConfigurableListableBeanFactory> factories) {
    Class<?> type = RawTypes.of(wanted);
    List<Bean> beans = new ArrayList<>();
    for (String name : namesFor(type, factories.get(0))) {
      Bean bean =
          name.startsWith(BeanFactory.FACTORY_BEAN_PREFIX)
              ? null
              : Bean.find(factories.get(0), name);
      if (bean != null && factories.contains(bean.factory()) && !LookupBeans.isOne(name)) {
        beans.add(bean);
      }
    }
    Map<Bean, List<Contract<?>>> fitting = fitting(beans, query, wanted);
    fitting = fitting.isEmpty() ? fitting(beans, query.forFallbackMatch(), wanted) : fitting;
    BeanQuery.Choice choice =
        wanted.name().isEmpty() && factories.get(0) instanceof DefaultListableBeanFactory factory
            ? query.choiceOf(factory)
            : new BeanQuery.Choice(null, null);
    List<DiRegistration> found = new ArrayList<>();
    if (choice.builtIn() != null) {
      found.add(
          new DiRegistration(
              new BuiltIn(type, context), wanted, CHOSEN, "Spring's own " + type.getSimpleName()));
    }
    for (Bean bean : fitting.keySet()) {
      boolean chosen =
          bean.name().equals(choice.beanName())
              && fitting.keySet().stream()
                      .filter(other -> other.priority() >= bean.priority())
                      .count()
                  > 1;
      LentBean key = new LentBean(bean, type, chosen, bean.standing(), this, found.size());
      int priority = bean.priority() + (chosen ? CHOSEN : 0) - factories.indexOf(bean.factory());
      for (Contract<?> contract : fitting.getOrDefault(bean, List.of())) {
        found.add(new DiRegistration(key, contract, priority, bean.description()));
      }
    }
    found.sort(Comparator.comparingLong(each -> ((Lent) each.key()).rank(null)));
    return found;
  }

  private Set<String> namesFor(Class<?> type, ConfigurableListableBeanFactory factory) {
    Set<String> names = new LinkedHashSet<>(asked.getOrDefault(type, List.of()));
    Collections.addAll(
        names, BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, type, true, false));
    return names;
  }

  private static Map<Bean, List<Contract<?>>> fitting(
      List<Bean> beans, BeanQuery query, Contract<?> wanted) {
    Map<Bean, List<Contract<?>>> fitting = new LinkedHashMap<>();
    for (Bean bean : beans) {
      try {
        List<Contract<?>> contracts = bean.under(Contract.ofType(wanted.type()), wanted.name());
        if (!contracts.isEmpty()
            && (wanted.name().isEmpty() ? query : query.naming(bean)).accepts(bean)) {
          fitting.put(bean, contracts);
        }
      } catch (NoSuchBeanDefinitionException | CannotLoadBeanClassException ignored) {
        // It was removed meanwhile, or is a lazy bean that Spring also passes over.
      }
    }
    return fitting;
  }

  /** The context itself may answer with the loader of the plug-in that is asking. */
  @Nullable ClassLoader hostLoader() {
    return context.getBeanFactory().getBeanClassLoader();
  }

  /** No bean is of a plug-in's class, and Spring's caches would keep that. */
  private boolean isOfHost(Type type) {
    if (type instanceof ParameterizedType generic) {
      return isOfHost(generic.getRawType())
          && Stream.of(generic.getActualTypeArguments()).allMatch(this::isOfHost);
    }
    return type instanceof Class<?> plain && ClassUtils.isVisible(plain, hostLoader());
  }

  /** Has Spring find out what its factory beans make, as it does for any injection by type. */
  void lookIntoFactoryBeans() {
    for (Class<?> type : List.copyOf(asked.keySet())) {
      List<String> names =
          List.of(
              BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context.getBeanFactory(), type));

      asked.put(type, names);
    }
  }

  /** Has the containers ask again. */
  void announce() {
    watches.forEach(BeanWatch::announce);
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

  @Override
  public Object resolve(DiRegistration registration) {
    if (!context.isActive()) {
      throw new IllegalStateException(
          "The Spring context of " + registration.description() + " is closed");
    }
    return registration.key() instanceof BuiltIn builtIn
        ? Objects.requireNonNull(
            new BeanQuery(builtIn.type)
                .choiceOf((DefaultListableBeanFactory) context.getBeanFactory())
                .builtIn())
        : objectOf((LentBean) registration.key());
  }

  Object objectOf(LentBean lent) {
    // One factory bean may make objects of several types.
    return lend(lent.bean(), () -> lent.bean().factory().getBean(lent.bean().name(), lent.type()));
  }

  <T> T lend(Bean bean, Supplier<T> lookup) {
    used.add(bean);
    // A thread that the bean starts must not inherit the loader of the plug-in that asked.
    ContextLoaderSwitch switched = new ContextLoaderSwitch(hostLoader());
    try {
      return lookup.get();
    } catch (BeansException e) {
      if (e.contains(BeanCurrentlyInCreationException.class)) {
        throw new CompositionException(
            "A cycle runs through both containers; break it with a Provider or a Lazy. "
                + e.getMessage(),
            e);
      }
      throw e;
    } finally {
      switched.undo();
    }
  }

  /** Returns the beans that have been handed to Mortise. */
  Set<Bean> used() {
    return used;
  }

  @Override
  public AutoCloseable onChange(Runnable listener) {
    BeanWatch watch = new BeanWatch(context, this, listener).start();
    watches.add(watch);
    return () -> {
      watches.remove(watch);
      watch.close();
    };
  }
}
