package dev.mortise.bridge.spring;

import java.lang.annotation.Annotation;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;

/**
 * The parent of a plug-in's bean factory: a view of the host's beans that the plug-in may see. It
 * extends Spring's class because only then is {@code @Primary} obeyed.
 */
@SuppressWarnings("serial") // it is never serialized
final class HostBeans extends DefaultListableBeanFactory {
  /** The plug-in's context has its own, which forget its classes with it. */
  private static final Set<String> NEVER =
      Set.of(
          "org.springframework.aop.Advisor",
          "org.springframework.web.servlet.HandlerAdapter",
          "org.springframework.web.servlet.HandlerMapping",
          "org.springframework.web.servlet.handler.MappedInterceptor",
          FollowedTypes.ROUTES);

  /** A limit on what plug-ins see must not free their requests from the host's rules. */
  private static final Pattern ALWAYS =
      Pattern.compile(
          "org\\.springframework\\.(web\\.servlet\\.(HandlerExceptionResolver|ViewResolver|LocaleResolver|config\\.annotation\\.WebMvcConfigurer)|security\\.(access\\..*|authorization\\..*|config\\.core\\..*|core\\.context\\..*))");

  private final SpringSession session;
  private final ConfigurableListableBeanFactory host;
  private final Map<String, Boolean> shown = new ConcurrentHashMap<>();
  private final Set<Class<?>> hidden = ConcurrentHashMap.newKeySet();

  HostBeans(SpringSession session) {
    this.session = session;
    this.host = session.factory;
  }

  /** Leaves out the beans of some types, of which the plug-in has its own. */
  void hide(Class<?>... types) {
    Collections.addAll(hidden, types);
    shown.clear();
  }

  private @Nullable Bean find(String name) {
    Bean bean = Bean.find(host, canonicalName(BeanFactoryUtils.transformedBeanName(name)));
    if (bean == null) {
      return null;
    }
    Boolean known = shown.get(bean.name());
    if (known == null) {
      known = shows(bean);
      shown.put(bean.name(), known);
    }
    return known ? bean : null;
  }

  private Bean require(String name) {
    Bean bean = find(name);
    if (bean == null) {
      throw new NoSuchBeanDefinitionException(name);
    }
    return bean;
  }

  private boolean shows(Bean bean) {
    Class<?> type =
        Objects.requireNonNullElse(bean.factory().getType(bean.name(), false), Object.class);
    Set<Class<?>> types = new LinkedHashSet<>();
    addWithSupertypes(type, types);
    if (LookupBeans.isOne(bean.name())
        || types.stream()
            .anyMatch(each -> NEVER.contains(each.getName()) || hidden.contains(each))) {
      return false;
    }
    return session.shows(bean, types)
        || types.stream().anyMatch(each -> ALWAYS.matcher(each.getName()).matches())
        || AnnotatedElementUtils.isAnnotated(
            ClassUtils.getUserClass(type),
            "org.springframework.web.bind.annotation.ControllerAdvice");
  }

  private static void addWithSupertypes(@Nullable Class<?> type, Set<Class<?>> types) {
    if (type != null && types.add(type)) {
      addWithSupertypes(type.getSuperclass(), types);
      Stream.of(type.getInterfaces()).forEach(each -> addWithSupertypes(each, types));
    }
  }

  private String[] shownOf(String[] names) {
    return Stream.of(names).filter(name -> find(name) != null).toArray(String[]::new);
  }

  @Override
  public String[] getBeanNamesForType(
      @Nullable Class<?> type, boolean nonSingletons, boolean eager) {
    Class<?> wanted = Objects.requireNonNullElse(type, Object.class);
    return ClassUtils.isVisible(wanted, host.getBeanClassLoader())
        ? shownOf(
            BeanFactoryUtils.beanNamesForTypeIncludingAncestors(host, wanted, nonSingletons, eager))
        : new String[0];
  }

  @Override
  public String[] getBeanNamesForType(ResolvableType type, boolean nonSingletons, boolean eager) {
    return Stream.of(getBeanNamesForType(type.toClass(), nonSingletons, eager))
        .filter(name -> !type.hasGenerics() || isTypeMatch(name, type))
        .toArray(String[]::new);
  }

  @Override
  public String[] getBeanNamesForAnnotation(Class<? extends Annotation> annotation) {
    return shownOf(BeanFactoryUtils.beanNamesForAnnotationIncludingAncestors(host, annotation));
  }

  @Override
  public <A extends Annotation> @Nullable A findAnnotationOnBean(
      String name, Class<A> annotation, boolean init) {
    return require(name).factory().findAnnotationOnBean(name, annotation, init);
  }

  @Override
  protected <T> T doGetBean(
      String name,
      @Nullable Class<T> type,
      @Nullable Object @Nullable [] arguments,
      boolean onlyForItsType) {
    return session.lend(
        require(name),
        () ->
            cast(
                arguments != null
                    ? host.getBean(name, arguments)
                    : type != null ? host.getBean(name, type) : host.getBean(name)));
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // as in Spring's own method
  private static <T> T cast(Object bean) {
    return (T) bean;
  }

  @Override
  public String canonicalName(String name) {
    return session.factory.canonicalName(name);
  }

  @Override
  public String[] getAliases(String name) {
    return host.getAliases(name);
  }

  @Override
  public boolean containsBean(String name) {
    return find(name) != null && host.containsBean(name);
  }

  @Override
  public boolean containsLocalBean(String name) {
    return containsBean(name);
  }

  @Override
  public boolean containsBeanDefinition(String name) {
    Bean bean = find(name);
    return bean != null && bean.factory().containsBeanDefinition(name);
  }

  @Override
  public BeanDefinition getBeanDefinition(String name) {
    return require(name).definition();
  }

  @Override
  protected RootBeanDefinition getMergedLocalBeanDefinition(String name) {
    return require(name).definition();
  }

  @Override
  public @Nullable Class<?> getType(String name, boolean init) {
    return require(name).factory().getType(name, init);
  }

  @Override
  public boolean isTypeMatch(String name, ResolvableType type) {
    return require(name).factory().isTypeMatch(name, type);
  }

  @Override
  public boolean isSingleton(String name) {
    return require(name).factory().isSingleton(name);
  }

  @Override
  public boolean isPrototype(String name) {
    return require(name).factory().isPrototype(name);
  }

  @Override
  protected boolean isAutowireCandidate(
      String name, DependencyDescriptor point, AutowireCandidateResolver resolver) {
    Bean bean = find(name);
    return bean != null && bean.factory().isAutowireCandidate(name, point);
  }
}
