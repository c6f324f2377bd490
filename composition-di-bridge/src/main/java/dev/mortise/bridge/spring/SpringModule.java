package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.PluginContext;
import dev.mortise.definition.EmbeddedContainer;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.type.MethodMetadata;

/** The part that a {@link SpringPlugin} class stands for: one version's application context. */
final class SpringModule implements EmbeddedContainer {
  private static final Pattern SECRET =
      Pattern.compile("(?i)passw|secret|token|credential|key$|url$|uri$");

  private final ModuleHost host;
  private final @Nullable PluginContext plugin;
  private volatile @Nullable ModuleContext context;

  SpringModule(Optional<ModuleHost> host, Optional<PluginContext> plugin) {
    this.host =
        host.orElseThrow(
            () ->
                new CompositionException(
                    "@SpringPlugin needs a Spring host that has Mortise's bridge installed."));
    this.plugin = plugin.orElse(null);
  }

  static Contract<SpringModule> contractOf(String name) {
    return Contract.of(SpringModule.class).named(name);
  }

  @Override
  public void start(Class<?> annotated) {
    ModuleContext starting = new ModuleContext(host, this, annotated, plugin);
    context = starting;
    try {
      host.add(starting);
      starting.start();
      host.noteStarted(starting);
    } catch (RuntimeException | Error e) {
      starting.close();
      throw e instanceof BeansException spring
          ? explained(spring)
          : e instanceof RuntimeException other ? other : new CompositionException(e.toString(), e);
    }
  }

  /** Spring's own message repeats that of each cause, with the one that matters at its end. */
  private CompositionException explained(BeansException failure) {
    String bean = "";
    for (Throwable each = failure; each != null; each = each.getCause()) {
      if (each instanceof BeanCreationException creation && creation.getBeanName() != null) {
        bean = " at the bean '" + creation.getBeanName() + "'";
      }
    }
    Throwable root = failure.getMostSpecificCause();
    Throwable above = failure;
    while (above.getCause() != null && above.getCause() != root) {
      above = above.getCause();
    }
    return new CompositionException(
        masked(
            "The Spring context failed to start"
                + bean
                + ": "
                + root
                + (above instanceof BeansException ? "" : ". That caused: " + above.getMessage())));
  }

  /** The runtime masks the plug-in's own settings; these are the host's. */
  private String masked(String message) {
    String text = message;
    for (PropertySource<?> source : host.context.getEnvironment().getPropertySources()) {
      for (String key :
          source instanceof EnumerablePropertySource<?> listed
              ? listed.getPropertyNames()
              : new String[0]) {
        String value =
            SECRET.matcher(key).find() ? Objects.toString(source.getProperty(key), "") : "";
        text = value.isBlank() ? text : text.replace(value, "***");
      }
    }
    return text;
  }

  ModuleContext context() {
    return Objects.requireNonNull(context);
  }

  @Override
  public Object objectOf(Class<?> managed) {
    GenericApplicationContext beans = context().beans;
    for (String name : beans.getBeanDefinitionNames()) {
      if (beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition definition
          && definition.getFactoryMethodMetadata() == null
          && definition.getMetadata().getClassName().equals(managed.getName())) {
        return beanOf(name);
      }
    }
    return beans.getBean(managed);
  }

  @Override
  public Object objectOf(Class<?> declarer, String method) {
    GenericApplicationContext beans = context().beans;
    for (String name : beans.getBeanDefinitionNames()) {
      MethodMetadata factory =
          beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition definition
              ? definition.getFactoryMethodMetadata()
              : null;
      if (factory != null
          && factory.getMethodName().equals(method)
          && factory.getDeclaringClassName().equals(declarer.getName())) {
        return beanOf(name);
      }
    }
    throw new CompositionException(
        "Spring has made no bean from " + method + "(); a condition or a profile leaves it out.");
  }

  /** The export of a scoped bean is its proxy. */
  private Object beanOf(String name) {
    return context()
        .beans
        .getBean(
            ScopedProxyUtils.isScopedTarget(name)
                ? ScopedProxyUtils.getOriginalBeanName(name)
                : name);
  }

  @Override
  public void close() {
    context().close();
  }
}
