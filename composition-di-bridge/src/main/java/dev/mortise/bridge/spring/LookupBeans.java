package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.Live;
import dev.mortise.bridge.DiBridge;
import dev.mortise.catalog.Catalog;
import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.PartDefinition;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.InjectionPoint;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * Definitions for those who look for beans past the {@link ExportResolver}: {@code getBean}, and
 * child contexts that have no bridge. Spring neither processes nor closes what they return.
 */
final class LookupBeans {
  private static final String MARK = LookupBeans.class.getName();

  /** Frameworks collect all beans of their own types, and must not pick up a plug-in unasked. */
  private static final List<String> FRAMEWORKS =
      List.of("java.", "javax.", "jakarta.", "org.springframework.", "dev.mortise.Interceptor");

  private record ExportBean<T>(DiBridge bridge, Class<T> type) implements FactoryBean<T> {
    @Override
    public T getObject() {
      return bridge.value(Contract.of(type));
    }

    @Override
    public Class<?> getObjectType() {
      return type;
    }

    @Override
    public boolean isSingleton() {
      return false;
    }
  }

  private LookupBeans() {}

  static boolean isOne(BeanDefinition definition) {
    return definition.hasAttribute(MARK);
  }

  static void register(
      DefaultListableBeanFactory factory,
      DiBridge bridge,
      List<Catalog> catalogs,
      List<Class<?>> exposed) {
    Set<Class<?>> types = new LinkedHashSet<>(exposed);
    for (String name : unnamedContracts(catalogs)) {
      if (FRAMEWORKS.stream().noneMatch(name::startsWith)
          && ClassUtils.isPresent(name, factory.getBeanClassLoader())) {
        Class<?> type = ClassUtils.resolveClassName(name, factory.getBeanClassLoader());
        if (bridge.container().whyNot(Contract.of(type)).isEmpty()) {
          types.add(type);
        }
      }
    }
    for (Class<?> type : types) {
      String name = "mortise:" + type.getName();
      if (Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, type, true, false))
          .allMatch(name::equals)) {
        RootBeanDefinition definition = marked(new RootBeanDefinition(ExportBean.class));
        definition.setInstanceSupplier(() -> new ExportBean<>(bridge, type));
        definition.setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, type);
        factory.registerBeanDefinition(name, definition);
      }
    }
    RootBeanDefinition live = marked(new RootBeanDefinition(LookupBeans.class));
    live.setFactoryMethodName("live");
    live.setScope(BeanDefinition.SCOPE_PROTOTYPE);
    live.setAutowireMode(AbstractBeanDefinition.AUTOWIRE_CONSTRUCTOR);
    live.getConstructorArgumentValues().addIndexedArgumentValue(0, bridge);
    factory.registerBeanDefinition("mortiseLive", live);
  }

  /** Spring calls this for each {@code Live} in a child context. */
  @SuppressWarnings("unchecked") // the contract is the point's own type argument
  static <T> Live<T> live(DiBridge bridge, InjectionPoint point) {
    return (Live<T>)
        bridge.container().live(Dependency.of((DependencyDescriptor) point).contract());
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

  private static RootBeanDefinition marked(RootBeanDefinition definition) {
    definition.setAttribute(MARK, true);
    definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
    definition.setSynthetic(true);
    definition.setFallback(true);
    definition.setLazyInit(true);
    return definition;
  }
}
