package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.bridge.DiBridge;
import dev.mortise.bridge.DiExports;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.support.GenericApplicationContext;

/** One context's bridge. Its container is built on first need, when all beans are defined. */
final class SpringSession implements BeanFactoryPostProcessor, SmartInitializingSingleton {
  static final String NAME = "mortiseBridge";
  static final String CONTAINER = "mortiseContainer";

  private final GenericApplicationContext context;
  private final DefaultListableBeanFactory factory;
  private final MortiseSpring.Settings settings;
  private final Set<String> users = ConcurrentHashMap.newKeySet();
  private volatile @Nullable DiBridge bridge;
  private volatile @Nullable SpringSession parent;
  private volatile @Nullable Thread opener;

  SpringSession(GenericApplicationContext context, MortiseSpring.Settings settings) {
    this.context = context;
    this.factory = context.getDefaultListableBeanFactory();
    this.settings = settings;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory same) {
    parent = nearestAbove();
    factory.setAutowireCandidateResolver(
        new ExportResolver(factory.getAutowireCandidateResolver(), this));
    // Added directly, so that it comes before the one that calls @PostConstruct.
    factory.addBeanPostProcessor(new ImportsProcessor());
  }

  /** Eager parts may import any bean, so they start when all are there. */
  @Override
  public void afterSingletonsInstantiated() {
    bridge().container().startEagerParts();
  }

  private @Nullable SpringSession nearestAbove() {
    BeanFactory above = factory.getParentBeanFactory();
    return above != null && above.containsBean(NAME)
        ? above.getBean(NAME, SpringSession.class)
        : null;
  }

  /** Creates the container's bean. */
  CompositionContainer open() {
    opener = Thread.currentThread();
    try {
      List<Catalog> catalogs = catalogs();
      SpringSession above = parent;
      SpringAdapter adapter = new SpringAdapter(context, above == null ? null : above.factory);
      DiExports exports = settings.visible().apply(DiExports.of(adapter));
      CompositionContainer.Builder builder = CompositionContainer.builder().deferEagerParts();
      settings.container().accept(builder);
      DiBridge opened =
          above == null
              ? DiBridge.of(exports, catalogs, builder)
              : above.bridge().child(exports, catalogs, builder);
      bridge = opened;
      new LookupBeans(factory, opened).register(catalogs, settings.exposed());
      context.addApplicationListener(new UnbridgedChildWarning(this));
      context.addApplicationListener(new CloseOrder(adapter));
      return opened.container();
    } finally {
      opener = null;
    }
  }

  private List<Catalog> catalogs() {
    List<Catalog> catalogs = new ArrayList<>(settings.catalogs());
    for (String name : factory.getBeanNamesForType(Catalog.class, true, false)) {
      Catalog catalog = factory.getBean(name, Catalog.class);
      factory.registerDependentBean(name, CONTAINER);
      if (!catalogs.contains(catalog)) {
        catalogs.add(catalog);
      }
    }
    return catalogs;
  }

  DiBridge bridge() {
    DiBridge available = bridgeIfAvailable();
    if (available == null) {
      throw new CompositionException(
          "Mortise is built from the Catalog beans, so neither they nor the beans that they need"
              + " can use it. Make the @Bean method of the catalog static.");
    }
    return available;
  }

  /** Returns null for the beans that the container itself is built from. */
  @Nullable DiBridge bridgeIfAvailable() {
    if (bridge == null && opener != Thread.currentThread() && !isCreatingCatalog()) {
      try {
        factory.getBean(CONTAINER);
      } catch (BeanCreationException e) {
        // The asking bean is one that a catalog needs, such as the class that declares it.
        if (!e.contains(BeanCurrentlyInCreationException.class)) {
          throw e;
        }
      }
    }
    return bridge;
  }

  private boolean isCreatingCatalog() {
    for (String name : factory.getBeanNamesForType(Catalog.class, true, false)) {
      if (factory.isCurrentlyInCreation(name)) {
        return true;
      }
    }
    return false;
  }

  OwnBeans ownBeans() {
    return new OwnBeans(factory);
  }

  boolean exposes(Contract<?> contract) {
    Object raw =
        contract.type() instanceof ParameterizedType generic
            ? generic.getRawType()
            : contract.type();
    SpringSession above = parent;
    return settings.exposed().stream().anyMatch(type -> type == raw)
        || (above != null && above.exposes(contract));
  }

  void noteUser(String beanName) {
    users.add(beanName);
  }

  private final class ImportsProcessor implements BeanPostProcessor {
    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
      if (DiBridge.wantsImports(bean.getClass())) {
        bridge().container().satisfyOnlyImports(bean);
        noteUser(name);
      }
      return bean;
    }
  }

  /**
   * Has Spring close the beans that use parts, then the parts, then the beans that parts use. Told
   * any earlier, Spring would close the container whenever one of those beans was removed.
   */
  private final class CloseOrder implements ApplicationListener<ContextClosedEvent> {
    private final SpringAdapter adapter;

    CloseOrder(SpringAdapter adapter) {
      this.adapter = adapter;
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
      if (event.getApplicationContext() != context) {
        return;
      }
      for (Bean bean : adapter.used()) {
        if (bean.factory() == factory) {
          factory.registerDependentBean(bean.name(), CONTAINER);
        }
      }
      users.forEach(name -> factory.registerDependentBean(CONTAINER, name));
    }
  }
}
