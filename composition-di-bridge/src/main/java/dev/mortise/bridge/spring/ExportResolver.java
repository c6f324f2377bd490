package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.bridge.internal.RawTypes;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.FatalBeanException;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;

/**
 * Hands exports to injection points without making beans of them, so that Spring neither closes
 * them nor caches their classes. All else goes to the resolver that was there before; the
 * superclass is only what Spring and its libraries test for before they put in their own.
 */
final class ExportResolver extends ContextAnnotationAutowireCandidateResolver {
  private final AutowireCandidateResolver spring;
  private final SpringSession session;

  ExportResolver(AutowireCandidateResolver spring, SpringSession session) {
    this.spring = spring;
    this.session = session;
  }

  /** Spring asks this for a direct dependency, and injects the result as it is. */
  @Override
  public @Nullable Object getLazyResolutionProxyIfNecessary(
      DependencyDescriptor point, @Nullable String beanName) {
    Object proxy = spring.getLazyResolutionProxyIfNecessary(point, beanName);
    if (proxy != null || spring.getSuggestedValue(point) != null) {
      return proxy;
    }
    return export(point, beanName);
  }

  /** Spring asks this for what an Optional or a provider holds, and converts the result. */
  @Override
  public @Nullable Object getSuggestedValue(DependencyDescriptor point) {
    Object suggested = spring.getSuggestedValue(point);
    if (suggested != null || OwnBeans.isAsking(point)) {
      return suggested;
    }
    Object value = export(point, null);
    // Spring would evaluate a string as an expression, but unpacks an array and leaves it alone.
    return value instanceof String text ? new String[] {text} : value;
  }

  private @Nullable Object export(DependencyDescriptor point, @Nullable String beanName) {
    try {
      Object value =
          session.isClosed()
              ? null
              : new ExportInjection(session, point, beanName, spring.isRequired(point)).value();
      if (value != null) {
        session.holders.noteUser(beanName, point);
        session.noteInjected(RawTypes.of(Dependency.of(point).contract()));
      }
      return value;
    } catch (CompositionException e) {
      // Only for its own exceptions does Spring name the injection point and keep the message.
      throw new FatalBeanException(String.valueOf(e.getMessage()), e);
    }
  }

  @Override
  public boolean isAutowireCandidate(BeanDefinitionHolder bean, DependencyDescriptor point) {
    return !LookupBeans.isOne(bean.getBeanName()) && spring.isAutowireCandidate(bean, point);
  }

  @Override
  public boolean isRequired(DependencyDescriptor point) {
    return spring.isRequired(point);
  }

  @Override
  public boolean hasQualifier(DependencyDescriptor point) {
    return spring.hasQualifier(point);
  }

  @Override
  public @Nullable String getSuggestedName(DependencyDescriptor point) {
    return spring.getSuggestedName(point);
  }

  @Override
  public @Nullable Class<?> getLazyResolutionProxyClass(
      DependencyDescriptor point, @Nullable String beanName) {
    return spring.getLazyResolutionProxyClass(point, beanName);
  }

  /** A copy is for another factory, which has no bridge until one is installed there. */
  @Override
  public AutowireCandidateResolver cloneIfNecessary() {
    return spring.cloneIfNecessary();
  }
}
