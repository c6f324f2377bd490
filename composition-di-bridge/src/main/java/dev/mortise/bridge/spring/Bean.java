package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.bridge.internal.Lent;
import dev.mortise.bridge.internal.Orders;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.OrderUtils;
import org.springframework.util.ClassUtils;

/** What can be learnt of a bean without creating it. */
record Bean(ConfigurableListableBeanFactory factory, String name) {
  /** Far enough apart that the depth of a context never outweighs them. */
  private static final int PRIMARY = 100;

  private static final int FALLBACK = -100;

  /** Ranks the application's beans before the framework's. */
  private static final int INFRASTRUCTURE = -50;

  /** Returns a stand-in for a singleton that was registered as an object. */
  RootBeanDefinition definition() {
    return factory.containsBeanDefinition(name)
            && factory.getMergedBeanDefinition(name) instanceof RootBeanDefinition root
        ? root
        : new RootBeanDefinition(factory.getType(name, false));
  }

  /**
   * Returns the bean of a name in a factory or the nearest ancestor that has it; null if that is no
   * Spring's.
   */
  static @Nullable Bean find(@Nullable BeanFactory nearest, String name) {
    BeanFactory next = nearest;
    while (next instanceof ConfigurableListableBeanFactory factory) {
      if (factory.containsLocalBean(name)) {
        return new Bean(factory, BeanFactoryUtils.transformedBeanName(name));
      }
      next = factory.getParentBeanFactory();
    }
    return null;
  }

  String description() {
    return "Spring bean '" + name + "'";
  }

  Lent.Standing standing() {
    RootBeanDefinition definition = definition();
    return definition.getRole() == BeanDefinition.ROLE_INFRASTRUCTURE
        ? Lent.Standing.GIVES_WAY_TO_PARTS
        : definition.isFallback() ? Lent.Standing.GIVES_WAY_TO_PLUGINS : Lent.Standing.WINS;
  }

  /** A scoped proxy is a singleton, and a prototype is the importer's to keep. */
  String shortScope() {
    RootBeanDefinition definition = definition();
    String scope = String.valueOf(definition.getScope());
    return definition.isSingleton() || definition.isPrototype() || scope.equals("application")
        ? ""
        : scope;
  }

  /** Returns the contracts under which the bean may answer to a name. */
  List<Contract<?>> under(Contract<?> unnamed, String wanted) {
    RootBeanDefinition definition = definition();
    if (wanted.isEmpty()) {
      return List.of(unnamed);
    }
    List<String> names = new ArrayList<>(List.of(factory.getAliases(name)));
    names.add(name);
    List<Contract<?>> contracts = new ArrayList<>();
    for (Annotation annotation : annotations(definition)) {
      if (annotation instanceof Qualifier qualifier) {
        names.add(qualifier.value());
      } else if (annotation instanceof Named named) {
        names.add(named.value());
      } else if (wanted.startsWith("@" + annotation.annotationType().getName())) {
        contracts.add(unnamed.qualifiedBy(annotation));
      }
    }
    for (AutowireCandidateQualifier qualifier : definition.getQualifiers()) {
      if (qualifier.getAttribute(AutowireCandidateQualifier.VALUE_KEY) instanceof String value) {
        names.add(value);
      }
    }
    return names.contains(wanted)
        ? List.of(unnamed.named(wanted))
        : contracts.stream().distinct().toList();
  }

  private List<Annotation> annotations(RootBeanDefinition definition) {
    List<Annotation> annotations = new ArrayList<>();
    Method method = definition.getResolvedFactoryMethod();
    if (method != null) {
      annotations.addAll(Arrays.asList(method.getAnnotations()));
    }
    Class<?> type = factory.getType(name, false);
    if (type != null) {
      annotations.addAll(Arrays.asList(ClassUtils.getUserClass(type).getAnnotations()));
    }
    return annotations;
  }

  int priority() {
    RootBeanDefinition definition = definition();
    return definition.isPrimary()
        ? PRIMARY
        : definition.isFallback()
            ? FALLBACK
            : definition.getRole() == BeanDefinition.ROLE_INFRASTRUCTURE ? INFRASTRUCTURE : 0;
  }

  /** Returns what Spring sorts the bean by in a list; see {@link Orders}. */
  long order(@Nullable Object value) {
    RootBeanDefinition definition = definition();
    Method method = definition.getResolvedFactoryMethod();
    Class<?> type = value != null ? value.getClass() : factory.getType(name, false);
    Integer declared =
        definition.getAttribute(AbstractBeanDefinition.ORDER_ATTRIBUTE) instanceof Integer given
            ? given
            : method == null ? null : OrderUtils.getOrder(method);
    if (declared == null && !(value instanceof Ordered) && type != null) {
      declared = OrderUtils.getOrder(value != null ? AopUtils.getTargetClass(value) : type);
    }
    return Orders.of(value, declared);
  }
}
