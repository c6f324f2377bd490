package dev.mortise.bridge.spring;

import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ConfigurationClassPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.CacheControl;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.config.annotation.DelegatingWebMvcConfiguration;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.ViewControllerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * A plug-in's own Spring MVC, set up by the host's configurers and then its own. So its advice
 * applies to its own controllers alone, and what Spring caches of those goes with it.
 */
@Configuration(proxyBeanMethods = false)
class ModuleMvc extends DelegatingWebMvcConfiguration {
  static final String STATIC = "static/";

  private final ModuleContext module;
  private final ApplicationContext host;

  private ModuleMvc(ModuleContext module, ApplicationContext host) {
    this.module = module;
    this.host = host;
  }

  static void addTo(ModuleContext module, ApplicationContext host) {
    new AnnotatedBeanDefinitionReader(module.beans)
        .registerBean(ModuleMvc.class, "mortiseMvc", () -> new ModuleMvc(module, host));
    ConfigurationClassPostProcessor reader = new ConfigurationClassPostProcessor();
    reader.setEnvironment(module.beans.getEnvironment());
    reader.setResourceLoader(module.files);
    reader.processConfigBeanDefinitions(module.beans);
  }

  private Stream<WebMvcConfigurer> ownConfigurers() {
    return module.beans.getBeansOfType(WebMvcConfigurer.class).values().stream()
        .sorted(AnnotationAwareOrderComparator.INSTANCE);
  }

  /** The host's interceptors are taken as they are, however it has come by them. */
  @Override
  protected void addInterceptors(InterceptorRegistry registry) {
    String name = "requestMappingHandlerMapping";
    HandlerInterceptor[] hosts =
        host.getBean(
                host.containsBean(name)
                    ? name
                    : host.getBeanNamesForType(RequestMappingHandlerMapping.class)[0],
                RequestMappingHandlerMapping.class)
            .getAdaptedInterceptors();
    for (HandlerInterceptor each : hosts == null ? new HandlerInterceptor[0] : hosts) {
      registry.addInterceptor(each).order(Ordered.HIGHEST_PRECEDENCE);
    }
    if (ModuleFeatures.hostHasJpa()) {
      ModuleJpa.openInView(module, host).forEach(registry::addWebRequestInterceptor);
    }
    ownConfigurers().forEach(each -> each.addInterceptors(registry));
  }

  @Override
  protected void addViewControllers(ViewControllerRegistry registry) {
    ownConfigurers().forEach(each -> each.addViewControllers(registry));
  }

  /** Two versions may have files of the same date, so a browser is told them apart by a tag. */
  @Override
  protected void addResourceHandlers(ResourceHandlerRegistry registry) {
    String version = UUID.randomUUID().toString();
    registry
        .addResourceHandler("/**")
        .addResourceLocations(new ClassPathResource(STATIC, module.annotated.getClassLoader()))
        .setCacheControl(CacheControl.noCache())
        .setUseLastModified(false)
        .setEtagGenerator(file -> version);
    ownConfigurers().forEach(each -> each.addResourceHandlers(registry));
  }

  @org.springframework.context.annotation.Bean
  @Override
  public LocaleResolver localeResolver() {
    return host.getBeanProvider(LocaleResolver.class).getIfUnique(super::localeResolver);
  }
}
