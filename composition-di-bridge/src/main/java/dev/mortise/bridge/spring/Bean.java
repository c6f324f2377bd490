package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.Order;
import org.springframework.util.ClassUtils;

/** What can be learnt of a bean without creating it. */
record Bean(ConfigurableListableBeanFactory factory, String name) {
  /** Far enough apart that the depth of a context never outweighs them. */
  private static final int PRIMARY = 100;

  private static final int FALLBACK = -100;

  /** Returns null for a singleton that was registered as an object. */
  private @Nullable RootBeanDefinition definition() {
    return factory.containsBeanDefinition(name)
            && factory.getMergedBeanDefinition(name) instanceof RootBeanDefinition root
        ? root
        : null;
  }

  /** Returns whether it is one that Spring would inject, and is the application's own. */
  boolean isOffered() {
    RootBeanDefinition definition = definition();
    return definition == null
        || (definition.isAutowireCandidate()
            && !definition.isAbstract()
            && definition.getRole() != BeanDefinition.ROLE_INFRASTRUCTURE);
  }

  /**
   * Returns the bean's contract of a class, with its type arguments; null if it is no such thing.
   * Spring sees the class only when it is a supertype of a bean, and so no plug-in's.
   */
  @Nullable Contract<?> as(Class<?> wanted) {
    Class<?> type = factory.getType(name, false);
    if (type == null || !ClassUtils.isAssignable(wanted, type)) {
      return null;
    }
    RootBeanDefinition definition = definition();
    ResolvableType declared =
        definition == null ? ResolvableType.NONE : definition.getResolvableType();
    if (FactoryBean.class.isAssignableFrom(declared.toClass())) {
      declared = declared.as(FactoryBean.class).getGeneric();
    }
    // A factory method knows the arguments of a lambda or a proxy; a class those of a raw result.
    for (ResolvableType source : List.of(declared, ResolvableType.forClass(type))) {
      ResolvableType view = source.as(wanted);
      if (view.hasGenerics() && !(SpringTypes.resolved(view) instanceof Class)) {
        return Contract.ofType(SpringTypes.resolved(view));
      }
    }
    return Contract.of(wanted);
  }

  /** Returns the contracts under which the bean may answer to a name. */
  List<Contract<?>> under(Contract<?> unnamed, String wanted) {
    RootBeanDefinition definition = definition();
    if (wanted.isEmpty()) {
      return definition == null || definition.isDefaultCandidate() ? List.of(unnamed) : List.of();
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
    if (definition != null) {
      for (AutowireCandidateQualifier qualifier : definition.getQualifiers()) {
        if (qualifier.getAttribute(AutowireCandidateQualifier.VALUE_KEY) instanceof String value) {
          names.add(value);
        }
      }
    }
    return names.contains(wanted)
        ? List.of(unnamed.named(wanted))
        : contracts.stream().distinct().toList();
  }

  private List<Annotation> annotations(@Nullable RootBeanDefinition definition) {
    List<Annotation> annotations = new ArrayList<>();
    Method method = definition == null ? null : definition.getResolvedFactoryMethod();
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
    if (definition == null) {
      return 0;
    }
    return definition.isPrimary() ? PRIMARY : definition.isFallback() ? FALLBACK : 0;
  }

  int order() {
    Order order = factory.findAnnotationOnBean(name, Order.class, false);
    return order == null ? Ordered.LOWEST_PRECEDENCE : order.value();
  }
}
