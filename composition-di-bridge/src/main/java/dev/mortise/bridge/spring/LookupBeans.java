package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.bridge.DiBridge;
import dev.mortise.bridge.DiExports;
import dev.mortise.catalog.Catalog;
import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.PartDefinition;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanDefinition;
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

  private record ExportBean(Class<?> type, Supplier<@Nullable Object> value)
      implements FactoryBean<Object> {
    @Override
    public @Nullable Object getObject() {
      return value.get();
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

  private final DefaultListableBeanFactory factory;
  private final DiBridge bridge;

  LookupBeans(DefaultListableBeanFactory factory, DiBridge bridge) {
    this.factory = factory;
    this.bridge = bridge;
  }

  static boolean isOne(BeanDefinition definition) {
    return definition.hasAttribute(MARK);
  }

  void register(List<Catalog> catalogs, List<Class<?>> exposed) {
    Set<Class<?>> types = new LinkedHashSet<>(exposed);
    for (String name : unnamedContracts(catalogs)) {
      if (FRAMEWORKS.stream().noneMatch(name::startsWith)
          && ClassUtils.isPresent(name, factory.getBeanClassLoader())) {
        types.add(ClassUtils.resolveClassName(name, factory.getBeanClassLoader()));
      }
    }
    for (Class<?> type : types) {
      registerExports(type, exposed.contains(type));
      if (type.getTypeParameters().length == 0) {
        factory.registerBeanDefinition(
            "mortiseLive:" + type.getName(), marked(LiveBeans.of(bridge, type)));
      }
    }
    factory.registerBeanDefinition("mortiseLive", marked(LiveBeans.forAnyPoint(bridge, factory)));
  }

  /** One bean stands for the export that wins, if a part does, and one for each other part. */
  private void registerExports(Class<?> type, boolean exposed) {
    Contract<?> contract = Contract.of(type);
    String name = "mortise:" + type.getName();
    List<String> springs =
        Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, type, true, false))
            .filter(other -> !other.equals(name) && !other.startsWith(name + "#"))
            .toList();
    if (!springs.isEmpty() && springs.stream().noneMatch(factory::containsLocalBean)) {
      return; // getBean would take any local bean before the ancestor's, which must win.
    }
    long parts =
        bridge.container().getExports(contract).stream()
            .filter(export -> !export.metadata().asMap().containsKey(DiExports.METADATA_KEY))
            .count();
    boolean partWins =
        springs.isEmpty() && (parts == 0 ? exposed : bridge.container().whyNot(contract).isEmpty());
    if (partWins) {
      RootBeanDefinition winner = exportBean(type, () -> bridge.value(contract));
      winner.setFallback(parts <= 1);
      factory.registerBeanDefinition(name, winner);
    }
    for (int i = partWins ? 1 : 0; i < parts; i++) {
      int place = i;
      factory.registerBeanDefinition(
          place == 0 ? name : name + "#" + place, exportBean(type, () -> partAt(contract, place)));
    }
  }

  private @Nullable Object partAt(Contract<?> contract, int place) {
    return bridge.list(contract, List.of()).stream().skip(place).findFirst().orElse(null);
  }

  private static RootBeanDefinition exportBean(Class<?> type, Supplier<@Nullable Object> value) {
    RootBeanDefinition definition = marked(new RootBeanDefinition(ExportBean.class));
    definition.setInstanceSupplier(() -> new ExportBean(type, value));
    definition.setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, type);
    return definition;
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
