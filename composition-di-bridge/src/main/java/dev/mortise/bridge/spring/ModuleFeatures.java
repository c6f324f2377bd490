package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.DelegatingMessageSource;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.util.ClassUtils;
import org.springframework.validation.beanvalidation.MethodValidationPostProcessor;

/** Gives a plug-in's context what a Boot application has unasked, unless it brings its own. */
final class ModuleFeatures implements BeanDefinitionRegistryPostProcessor {
  @Configuration(proxyBeanMethods = false)
  @EnableScheduling
  static class Scheduling {}

  @Configuration(proxyBeanMethods = false)
  @EnableTransactionManagement(proxyTargetClass = true)
  static class Transactions {}

  @Configuration(proxyBeanMethods = false)
  @EnableMethodSecurity(securedEnabled = true, jsr250Enabled = true, proxyTargetClass = true)
  static class MethodSecurity {}

  private final ModuleContext module;
  private final ModuleHost host;

  private ModuleFeatures(ModuleContext module, ModuleHost host) {
    this.module = module;
    this.host = host;
  }

  static boolean hostHas(String className) {
    return ClassUtils.isPresent(className, ModuleFeatures.class.getClassLoader());
  }

  static boolean hostHasJpa() {
    return hostHas("org.springframework.orm.jpa.JpaTransactionManager")
        && hostHas("jakarta.persistence.Entity");
  }

  static void addTo(ModuleContext module, ModuleHost host) {
    GenericApplicationContext beans = module.beans;
    AnnotatedBeanDefinitionReader reader = new AnnotatedBeanDefinitionReader(beans);
    reader.register(Scheduling.class);
    if (hostHas("org.springframework.transaction.annotation.Transactional")) {
      reader.register(Transactions.class);
    }
    // The host's own advisors would keep the plug-in's methods in their caches.
    if (Stream.of("preAuthorize", "secured", "jsr250")
        .anyMatch(kind -> host.context.containsBean(kind + "AuthorizationMethodInterceptor"))) {
      reader.register(MethodSecurity.class);
    }
    AopConfigUtils.registerAutoProxyCreatorIfNecessary(beans);
    AopConfigUtils.forceAutoProxyCreatorToUseClassProxying(beans);
    // As a bean, it runs after the plug-in's own classes have been read.
    ModuleFeatures later = new ModuleFeatures(module, host);
    later.define("mortiseFeatures", ModuleFeatures.class, () -> later);
  }

  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
    defineIfAbsent(
        "placeholders",
        PropertySourcesPlaceholderConfigurer.class,
        PropertySourcesPlaceholderConfigurer::new);
    // With the host's scheduler, a running job would outlast the context.
    defineIfAbsent("taskScheduler", TaskScheduler.class, ModuleFeatures::scheduler);
    if (!registry.containsBeanDefinition("messageSource")) {
      DelegatingMessageSource messages = new DelegatingMessageSource();
      messages.setParentMessageSource(host.context);
      module.beans.getBeanFactory().registerSingleton("messageSource", messages);
    }
    if (host.context.containsBean("methodValidationPostProcessor")) {
      defineIfAbsent(
          "methodValidationPostProcessor",
          MethodValidationPostProcessor.class,
          ModuleFeatures::methodValidation);
    }
    if (hostHasJpa()) {
      ModuleJpa.addTo(module, host.context, this);
    }
    if (host.web != null) {
      host.web.prepare(module);
    } else if (host.context.getClass().getName().contains("Reactive")
        && ModuleWarnings.hasWebBeans(module)) {
      throw new CompositionException(
          "It has controllers or routes, and the host runs on WebFlux, which is not supported for those; use Spring MVC.");
    }
    if (ModuleWarnings.hasBeanOf(
        module, "org.springframework.web.reactive.function.server.RouterFunction")) {
      throw new CompositionException(
          "It has a RouterFunction of WebFlux, which is not supported; use that of Spring MVC.");
    }
  }

  private static TaskScheduler scheduler() {
    ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
    scheduler.setThreadNamePrefix("plugin-scheduling-");
    return scheduler;
  }

  private static MethodValidationPostProcessor methodValidation() {
    MethodValidationPostProcessor processor = new MethodValidationPostProcessor();
    processor.setProxyTargetClass(true);
    return processor;
  }

  <T> void defineIfAbsent(String name, Class<T> type, Supplier<T> supplier) {
    if (module.namesOf(type).length == 0 && !module.beans.containsBeanDefinition(name)) {
      define(name, type, supplier);
    }
  }

  <T> void define(String name, Class<T> type, Supplier<T> supplier) {
    RootBeanDefinition definition = new RootBeanDefinition(type, supplier);
    definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
    module.beans.registerBeanDefinition(name, definition);
  }
}
