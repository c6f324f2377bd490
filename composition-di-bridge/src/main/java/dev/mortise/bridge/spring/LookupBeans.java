package dev.mortise.bridge.spring;

import dev.mortise.bridge.DiBridge;
import dev.mortise.catalog.Catalog;
import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.PartDefinition;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * Definitions for those who look for beans past the {@link ExportResolver}: {@code getBean}, and
 * child contexts that have no bridge. Spring neither processes nor closes what they return.
 */
final class LookupBeans {
  static final String PREFIX = "mortise";
  private static final String LIVE = PREFIX + "Live";

  /** Frameworks collect all beans of their own types, and must not pick up a plug-in unasked. */
  private static final List<String> FRAMEWORKS =
      List.of("java.", "javax.", "jakarta.", "org.springframework.", "dev.mortise.Interceptor");

  private final DefaultListableBeanFactory factory;
  private final DiBridge bridge;

  LookupBeans(DefaultListableBeanFactory factory, DiBridge bridge) {
    this.factory = factory;
    this.bridge = bridge;
  }

  static boolean isOne(String beanName) {
    return beanName.startsWith(PREFIX + ":")
        || beanName.equals(LIVE)
        || beanName.startsWith(LIVE + ":");
  }

  void register(List<Catalog> catalogs, List<Class<?>> exposed) {
    Set<Class<?>> types = new LinkedHashSet<>(exposed);
    for (String name : unnamedContracts(catalogs)) {
      if (FRAMEWORKS.stream().noneMatch(name::startsWith)
          && ClassUtils.isPresent(name, factory.getBeanClassLoader())) {
        types.add(ClassUtils.resolveClassName(name, factory.getBeanClassLoader()));
      }
    }
    types.removeIf(type -> FollowedTypes.ALL.contains(type.getName()));
    for (Class<?> type : types) {
      new ExportBeans(factory, bridge, type, exposed.contains(type)).follow();
      if (type.getTypeParameters().length == 0) {
        factory.registerBeanDefinition(
            LIVE + ":" + type.getName(), marked(LiveBeans.of(bridge, type)));
      }
    }
    factory.registerBeanDefinition(LIVE, marked(LiveBeans.forAnyPoint(bridge, factory)));
  }

  private static Set<String> unnamedContracts(List<Catalog> catalogs) {
    Set<String> names = new LinkedHashSet<>();
    for (Catalog catalog : catalogs) {
      for (PartDefinition part : catalog.parts()) {
        for (ExportDefinition export : part.exports()) {
          if (export.contractName().isEmpty() && !export.contractType().contains("<")) {
            names.add(export.contractType());
          }
        }
      }
    }
    return names;
  }

  static RootBeanDefinition marked(RootBeanDefinition definition) {
    SpringSession.ownDefinition(definition).setSynthetic(true);
    definition.setFallback(true);
    definition.setLazyInit(true);
    return definition;
  }
}
