package dev.mortise.bridge.spring;

import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.QualifierAnnotationAutowireCandidateResolver;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ReflectionUtils;

/**
 * An injection point of Mortise's own making, by which Spring is asked what it would inject. It
 * creates no bean.
 */
final class BeanQuery extends DependencyDescriptor {
  private static final long serialVersionUID = 1L;

  /** A descriptor needs some field; all that Spring would read from it is overridden. */
  private static final Field ANY_FIELD =
      Objects.requireNonNull(ReflectionUtils.findField(BeanQuery.class, "lenient"));

  private final transient Type wanted;
  private final transient Annotation[] qualifiers;
  private final boolean lenient;
  private final transient Set<String> winner = new LinkedHashSet<>();

  /**
   * What Spring would put into a single injection point.
   *
   * @param builtIn a value that is no bean, such as the context itself
   */
  record Choice(@Nullable String beanName, @Nullable Object builtIn) {}

  BeanQuery(Type wanted) {
    this(wanted, false);
  }

  private BeanQuery(Type wanted, boolean lenient, Annotation... qualifiers) {
    super(ANY_FIELD, false, false);
    this.wanted = wanted;
    this.lenient = lenient;
    this.qualifiers = qualifiers;
  }

  /**
   * Returns the same query with a bean's name, which also finds one that is no default candidate.
   */
  BeanQuery naming(Bean bean) {
    return new BeanQuery(
        wanted,
        lenient,
        AnnotationUtils.synthesizeAnnotation(Map.of("value", bean.name()), Qualifier.class, null));
  }

  /**
   * Returns whether a bean of the right class fits. A plain context checks no type arguments by
   * itself.
   */
  boolean accepts(Bean bean) {
    var resolver = new QualifierAnnotationAutowireCandidateResolver();
    resolver.setBeanFactory(bean.factory());
    return resolver.isAutowireCandidate(
            new BeanDefinitionHolder(bean.definition(), bean.name()), this)
        && bean.factory().isAutowireCandidate(bean.name(), this);
  }

  Choice choiceOf(DefaultListableBeanFactory factory) {
    Class<?> type = getDependencyType();
    if (type.isArray()
        || Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type)) {
      return new Choice(null, null);
    }
    try {
      winner.clear();
      Object value = factory.doResolveDependency(this, null, winner, null);
      return new Choice(winner.stream().findFirst().orElse(null), value);
    } catch (BeansException severalPrimary) {
      return new Choice(null, null);
    }
  }

  /**
   * Spring takes a class for a bean that does not exist yet, and asks once more when it has chosen.
   */
  @Override
  @SuppressWarnings("NullAway") // Spring lets an optional point be null
  public Object resolveCandidate(String beanName, Class<?> requiredType, BeanFactory factory) {
    return winner.isEmpty()
        ? Objects.requireNonNullElse(factory.getType(beanName, false), requiredType)
        : null;
  }

  @Override
  public @Nullable Object resolveNotUnique(ResolvableType type, Map<String, Object> matchingBeans) {
    return null;
  }

  /** Returns the query that also takes raw beans and those with wildcards. */
  @Override
  public BeanQuery forFallbackMatch() {
    return new BeanQuery(wanted, true, qualifiers);
  }

  @Override
  public boolean fallbackMatchAllowed() {
    return lenient;
  }

  @Override
  public ResolvableType getResolvableType() {
    return ResolvableType.forType(wanted);
  }

  @Override
  public Class<?> getDependencyType() {
    return getResolvableType().toClass();
  }

  @Override
  public Annotation[] getAnnotations() {
    return qualifiers.clone();
  }

  @Override
  public @Nullable String getDependencyName() {
    return null;
  }
}
