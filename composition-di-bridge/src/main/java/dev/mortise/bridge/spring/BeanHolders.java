package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.bridge.internal.KeptParts;
import dev.mortise.definition.PartHolder;
import dev.mortise.report.Problem;
import java.lang.ref.WeakReference;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** The beans that have been given exports, and so may keep a part that is to leave. */
final class BeanHolders implements PartHolder {
  private record Taken(String holder, WeakReference<Object> value) {}

  private final DefaultListableBeanFactory factory;
  private final SpringCaches caches;
  private final Supplier<Set<Bean>> lent;
  private final Set<String> users = ConcurrentHashMap.newKeySet();
  private final Set<String> importers = ConcurrentHashMap.newKeySet();

  /** Spring does not say whom an {@code Optional} or a provider serves. */
  private final Set<Member> anonymousUsers = ConcurrentHashMap.newKeySet();

  private final List<Taken> takenBySpring = new CopyOnWriteArrayList<>();
  private volatile boolean started;

  BeanHolders(DefaultListableBeanFactory factory, Supplier<Set<Bean>> lent) {
    this.lent = lent;
    this.factory = factory;
    this.caches = new SpringCaches(factory);
  }

  void noteUser(@Nullable String beanName, DependencyDescriptor point) {
    if (beanName != null) {
      users.add(beanName);
    } else {
      anonymousUsers.add(point.getMember());
    }
  }

  void noteImporter(String beanName) {
    importers.add(beanName);
  }

  void noteStarted() {
    started = true;
  }

  /** Spring's own configurations build the application from what they read at its start. */
  Consumer<List<Object>> readerAt(DependencyDescriptor point, Contract<?> contract) {
    String holder = point.getMember().getDeclaringClass().getName();
    return values -> {
      if (!started && holder.startsWith("org.springframework.")) {
        values.forEach(
            value ->
                takenBySpring.add(
                    new Taken(
                        "Spring's " + holder + ", which reads every " + contract,
                        new WeakReference<>(value))));
      }
    };
  }

  /** Returns the singletons that use exports, if only through a bean of another scope. */
  Set<String> users(boolean withImporters) {
    Set<String> names = new LinkedHashSet<>(users);
    names.addAll(withImporters ? importers : Set.of());
    for (Member member : anonymousUsers) {
      Collections.addAll(
          names, factory.getBeanNamesForType(member.getDeclaringClass(), true, false));
      for (String name :
          member instanceof Method ? factory.getBeanDefinitionNames() : new String[0]) {
        BeanDefinition definition = factory.getBeanDefinition(name);
        if (member.getName().equals(definition.getFactoryMethodName())) {
          names.add(name);
        }
      }
    }
    List<String> open = new ArrayList<>(names);
    for (int i = 0; i < open.size(); i++) {
      if (!factory.containsSingleton(open.get(i))) {
        Stream.of(factory.getDependentBeans(open.get(i))).filter(names::add).forEach(open::add);
      }
    }
    return names;
  }

  /**
   * An {@code @Import} member is a snapshot by the rules, which harms nobody while nothing is
   * closed.
   */
  @Override
  public List<Problem> objections(Departure departure) {
    KeptParts kept = new KeptParts(departure);
    for (Taken taken : takenBySpring) {
      Object value = taken.value.get();
      if (value != null) {
        kept.know(taken.holder, value);
      }
    }
    // A bean may have handed its parts on, as a configurer does with its interceptors.
    Set<String> lentNames = new HashSet<>();
    for (Bean bean : lent.get()) {
      lentNames.add(bean.name());
      Collections.addAll(lentNames, bean.factory().getDependenciesForBean(bean.name()));
      kept.passOver(singleton(bean.factory(), bean.name()));
    }
    for (String user : users(departure.closesAny())) {
      Stream.of(factory.getDependenciesForBean(user), factory.getDependentBeans(user))
          .flatMap(Stream::of)
          .filter(name -> !lentNames.contains(name))
          .forEach(
              name -> kept.lookIn(new Bean(factory, name).description(), singleton(factory, name)));
      kept.lookIn(new Bean(factory, user).description(), singleton(factory, user));
    }
    return kept.objections();
  }

  private static @Nullable Object singleton(ConfigurableListableBeanFactory factory, String name) {
    Object bean = factory.containsSingleton(name) ? factory.getSingleton(name) : null;
    Object target = bean == null ? null : AopProxyUtils.getSingletonTarget(bean);
    return target != null ? target : bean;
  }

  @Override
  public void forget(ClassLoader plugin) {
    caches.forget(plugin);
  }
}
