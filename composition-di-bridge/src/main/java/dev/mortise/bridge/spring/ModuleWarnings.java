package dev.mortise.bridge.spring;

import dev.mortise.Export;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;

/** Finds what a {@link SpringPlugin} declares in vain. */
final class ModuleWarnings {
  private static final String READY =
      "org.springframework.boot.context.event.ApplicationReadyEvent";
  private static final List<String> OF_THE_HOST_ALONE =
      List.of(
          "org.springframework.boot.web.servlet.RegistrationBean",
          "org.springframework.security.web.SecurityFilterChain",
          "org.springframework.boot.actuate.info.InfoContributor",
          "io.micrometer.core.instrument.binder.MeterBinder",
          "org.springframework.boot.ApplicationRunner",
          "org.springframework.boot.CommandLineRunner");

  /** An annotation that needs a switch, and the bean by which that shows. */
  private record Switched(String annotation, String enabler, String bean) {}

  private static final List<Switched> SWITCHED =
      List.of(
          new Switched(
              "org.springframework.scheduling.annotation.Async",
              "@EnableAsync",
              "org.springframework.context.annotation.internalAsyncAnnotationProcessor"),
          new Switched(
              "org.springframework.cache.annotation.Cacheable",
              "@EnableCaching",
              "org.springframework.cache.config.internalCacheAdvisor"));

  private ModuleWarnings() {}

  static boolean hasBeanOf(ModuleContext module, String className) {
    return namesOf(module, className).length > 0;
  }

  private static String[] namesOf(ModuleContext module, String className) {
    return ModuleFeatures.hostHas(className)
        ? module.namesOf(
            ClassUtils.resolveClassName(className, ModuleWarnings.class.getClassLoader()))
        : new String[0];
  }

  static boolean hasWebBeans(ModuleContext module) {
    return module.beans.getBeanFactory().getBeanNamesForAnnotation(Controller.class).length > 0
        || hasBeanOf(module, FollowedTypes.ROUTES);
  }

  static List<String> of(ModuleContext module, ModuleHost host) {
    List<String> texts = new ArrayList<>();
    if (host.web == null && hasWebBeans(module)) {
      texts.add(
          "Its controllers and routes have no effect, as the host's context has no Spring MVC.");
    }
    for (String file : List.of("application.properties", "application.yml", "application.yaml")) {
      if (module.files.has(file)) {
        texts.add(
            "Its " + file + " has no effect; a plug-in's defaults go into settings.properties.");
      }
    }
    for (String type : OF_THE_HOST_ALONE) {
      for (String name : namesOf(module, type)) {
        texts.add(
            "The bean '"
                + name
                + "' has no effect: only the host can have a "
                + ClassUtils.getShortName(type)
                + ".");
      }
    }
    ConfigurableListableBeanFactory factory = module.beans.getBeanFactory();
    for (String type :
        List.of(FollowedTypes.FILTER, FollowedTypes.HEALTH_3, FollowedTypes.HEALTH_4)) {
      for (String name : namesOf(module, type)) {
        if (factory.findAnnotationOnBean(name, Export.class, false) == null) {
          texts.add(
              "The bean '"
                  + name
                  + "' has no effect until it has @Export("
                  + ClassUtils.getShortName(type)
                  + ".class), and the host exposes that type.");
        }
      }
    }
    for (String name : factory.getBeanDefinitionNames()) {
      Class<?> type =
          ClassUtils.getUserClass(
              Objects.requireNonNullElse(factory.getType(name, false), Object.class));
      for (Switched each :
          type.getClassLoader() == module.annotated.getClassLoader()
              ? SWITCHED
              : List.<Switched>of()) {
        if (!factory.containsLocalBean(each.bean)
            && Stream.concat(Stream.of(type), Stream.of(type.getMethods()))
                .anyMatch(element -> AnnotatedElementUtils.isAnnotated(element, each.annotation))) {
          texts.add(
              "@"
                  + ClassUtils.getShortName(each.annotation)
                  + " in the bean '"
                  + name
                  + "' has no effect without "
                  + each.enabler
                  + " in the plug-in.");
        }
      }
      if (type.isAnnotationPresent(Export.class) && !isManaged(type, module)) {
        texts.add(
            "The bean '"
                + name
                + "' and the part "
                + type.getName()
                + " are two objects. Make the class a component in the package of the @SpringPlugin, or move @Export to a @Bean method.");
      }
    }
    if (ModuleFeatures.hostHas(READY)) {
      ResolvableType ready =
          ResolvableType.forClass(
              ClassUtils.resolveClassName(READY, ModuleWarnings.class.getClassLoader()));
      ResolvableType own = ResolvableType.forClass(ContextRefreshedEvent.class);
      if (module.listeners.stream()
          .anyMatch(each -> each.supportsEventType(ready) && !each.supportsEventType(own))) {
        texts.add(
            "It hears ApplicationReadyEvent only if it is there when the host starts; listen for ContextRefreshedEvent.");
      }
    }
    return texts;
  }

  private static boolean isManaged(Class<?> type, ModuleContext module) {
    return type.getName().startsWith(module.annotated.getPackageName() + ".")
        && (AnnotatedElementUtils.isAnnotated(type, Component.class)
            || type.isAnnotationPresent(Named.class));
  }
}
