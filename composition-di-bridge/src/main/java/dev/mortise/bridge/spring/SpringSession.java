package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.bridge.DiBridge;
import dev.mortise.bridge.DiExports;
import dev.mortise.bridge.internal.Defaults;
import dev.mortise.bridge.internal.RawTypes;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** One context's bridge. Its container is built on first need, when all beans are defined. */
final class SpringSession implements BeanFactoryPostProcessor, SmartInitializingSingleton {
  static final String NAME = "mortiseBridge";
  static final String CONTAINER = "mortiseContainer";

  /**
   * No bean has this name. It is the first to be registered for destruction, and so the last to go.
   */
  private static final String END = "mortiseBridge.end";

  final BeanHolders holders;
  final Defaults defaults = new Defaults();

  private final ConfigurableApplicationContext context;
  final DefaultListableBeanFactory factory;
  private final MortiseSpring.Settings settings;

  /** Until the start is over: what parts export that may be waiting for a bean of unknown type. */
  private final Set<String> mayLackBeans = ConcurrentHashMap.newKeySet();

  private volatile @Nullable DiBridge bridge;
  private volatile @Nullable SpringAdapter adapter;
  private volatile @Nullable SpringSession parent;
  private volatile @Nullable Thread opener;
  private volatile boolean closed;
  private volatile boolean started;
  private volatile @Nullable ModuleHost modules;
  private volatile @Nullable FollowedTypes followed;

  /** Whether the context is a plug-in's, which shares the bridge of its host. */
  private boolean ofModule;

  private SpringSession(
      ConfigurableApplicationContext context,
      DefaultListableBeanFactory factory,
      MortiseSpring.Settings settings) {
    this.context = context;
    this.factory = factory;
    this.settings = settings;
    this.holders = new BeanHolders(factory, this::lentToParts);
  }

  /** Defines the bridge's two beans. */
  static void define(
      ConfigurableApplicationContext context,
      DefaultListableBeanFactory factory,
      MortiseSpring.Settings settings) {
    if (factory.containsBeanDefinition(NAME)) {
      throw new IllegalStateException(
          "Mortise is installed in this context already; give all catalogs in one call");
    }
    SpringSession session = new SpringSession(context, factory, settings);
    RootBeanDefinition container =
        ownDefinition(new RootBeanDefinition(CompositionContainer.class, session::open));
    container.setDestroyMethodName("");
    factory.registerBeanDefinition(
        NAME, ownDefinition(new RootBeanDefinition(SpringSession.class, () -> session)));
    factory.registerBeanDefinition(CONTAINER, container);
  }

  /** Ahead-of-time processing leaves the definition out, as it is made again at each start. */
  static RootBeanDefinition ownDefinition(RootBeanDefinition definition) {
    definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
    definition.setLazyInit(false);
    definition.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
    return definition;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory same) {
    parent = nearestAbove();
    hookIn();
    factory.registerDisposableBean(
        END,
        () -> {
          close();
          Objects.requireNonNull(followed).stopLogging();
        });
    ModuleHost host = new ModuleHost(this, context);
    modules = host;
    followed = new FollowedTypes(this, host, settings.exposed());
  }

  private void hookIn() {
    factory.setAutowireCandidateResolver(
        new ExportResolver(factory.getAutowireCandidateResolver(), this));
    // Added directly, so that it comes before the one that calls @PostConstruct.
    factory.addBeanPostProcessor(new ImportsProcessor());
  }

  /** Has the beans of a plug-in's context injected with exports, as the host's are. */
  SpringSession forModule(GenericApplicationContext module) {
    SpringSession own = new SpringSession(module, module.getDefaultListableBeanFactory(), settings);
    own.ofModule = true;
    own.parent = this;
    // A child that a starting part makes sees the plug-ins that arrive in the same change.
    own.bridge =
        bridge()
            .child(
                DiExports.of(new GivenBeans(List.of())),
                List.of(),
                CompositionContainer.builder().deferEagerParts());
    own.hookIn();
    return own;
  }

  /** A plug-in's own beans are never mixed with exports, some of which may be those very beans. */
  boolean leavesToSpring(Class<?> type, OwnBeans.Candidates candidates) {
    return ofModule
        && (candidates != OwnBeans.Candidates.NONE
            || factory.getBeanNamesForType(type, true, false).length > 0);
  }

  /** Returns whether plug-ins may see a bean under any of some types. */
  boolean shows(Bean bean, Set<Class<?>> types) {
    SpringSession above = parent;
    if (above != null
        && bean.equals(Bean.find(above.factory, bean.name()))
        && bean.factory() != factory) {
      return above.shows(bean, types);
    }
    return GivenBeans.passes(settings.visible(), bean, types);
  }

  <T> T lend(Bean bean, Supplier<T> lookup) {
    return Objects.requireNonNull(adapter).lend(bean, lookup);
  }

  void noteInjected(Class<?> type) {
    FollowedTypes types = followed;
    if (types != null) {
      types.noteInjected(type);
    }
  }

  boolean isServing() {
    return started && !isClosed();
  }

  /** Parts are judged, and eager ones started, when all beans are there. */
  @Override
  public void afterSingletonsInstantiated() {
    CompositionContainer container = bridge().container();
    if (!mayLackBeans.isEmpty()) {
      Objects.requireNonNull(adapter).lookIntoFactoryBeans();
      mayLackBeans.clear();
    }
    Objects.requireNonNull(adapter).announce();
    container.startEagerParts();
    started = true;
    Objects.requireNonNull(followed).startLogging();
  }

  private @Nullable SpringSession nearestAbove() {
    BeanFactory above = factory.getParentBeanFactory();
    return above != null && above.containsBean(NAME)
        ? above.getBean(NAME, SpringSession.class)
        : null;
  }

  /** Creates the container's bean. */
  private CompositionContainer open() {
    opener = Thread.currentThread();
    try {
      List<Catalog> catalogs = catalogs();
      SpringSession above = parent;
      SpringAdapter beans = new SpringAdapter(context, above == null ? null : above.factory);
      DiExports exports = settings.visible().apply(DiExports.of(beans));
      CompositionContainer.Builder builder =
          CompositionContainer.builder().deferEagerParts().holder(holders);
      ModuleHost host = Objects.requireNonNull(modules);
      Objects.requireNonNull(followed).catalogs = catalogs;
      builder.provider(host).holder(host).catalog(followed);
      settings.container().accept(builder);
      DiBridge opened =
          above == null
              ? DiBridge.of(exports, catalogs, builder)
              : above.bridge().child(exports, catalogs, builder);
      adapter = beans;
      bridge = opened;
      for (Catalog catalog : catalogs) {
        for (PartDefinition part : catalog.parts()) {
          part.exports()
              .forEach(export -> mayLackBeans.add(FollowedTypes.rawName(export.contractType())));
        }
      }
      new LookupBeans(factory, opened).register(catalogs, settings.exposed());
      context.addApplicationListener(new UnbridgedChildWarning(this));
      context.addApplicationListener(new Stages(beans));
      return opened.container();
    } finally {
      opener = null;
    }
  }

  private String[] catalogNames() {
    return factory.getBeanNamesForType(Catalog.class, true, false);
  }

  private List<Catalog> catalogs() {
    Set<Catalog> catalogs = new LinkedHashSet<>(settings.catalogs());
    for (String name : catalogNames()) {
      catalogs.add(factory.getBean(name, Catalog.class));
    }
    return List.copyOf(catalogs);
  }

  DiBridge bridge() {
    DiBridge available = bridgeIfAvailable(() -> true);
    if (available == null) {
      throw new CompositionException(
          "Mortise is built from the Catalog beans, so neither they nor the beans that they need"
              + " can use it. Make the @Bean method of the catalog static.");
    }
    return available;
  }

  /**
   * Returns null for the beans that the container itself is built from.
   *
   * @param needed whether the asking bean cannot do without; else no bean is created early for it
   */
  @Nullable DiBridge bridgeIfAvailable(BooleanSupplier needed) {
    if (bridge == null
        && opener != Thread.currentThread()
        && Stream.of(catalogNames()).noneMatch(factory::isCurrentlyInCreation)
        && (!wouldCreateBeansEarly() || needed.getAsBoolean())) {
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

  /**
   * Spring may know more of its beans by now than when the exporters of a contract were rejected.
   */
  void reconsider(DiBridge opened, Contract<?> contract) {
    if (mayLackBeans.contains(RawTypes.of(contract).getName())
        && hasPostProcessors()
        && !opened.hasPart(contract)) {
      Objects.requireNonNull(adapter).lookIntoFactoryBeans();
      Objects.requireNonNull(adapter).announce();
    }
  }

  /** The message source is the first thing that a context makes after its post-processors. */
  private boolean hasPostProcessors() {
    return factory.containsSingleton(AbstractApplicationContext.MESSAGE_SOURCE_BEAN_NAME);
  }

  private boolean wouldCreateBeansEarly() {
    return !hasPostProcessors()
        && Stream.of(catalogNames())
            .anyMatch(
                name ->
                    !factory.containsSingleton(name)
                        && factory.getBeanDefinition(name).getRole()
                            != BeanDefinition.ROLE_INFRASTRUCTURE);
  }

  private Set<Bean> lentToParts() {
    SpringAdapter beans = adapter;
    SpringSession above = parent;
    return beans != null ? beans.used() : above != null ? above.lentToParts() : Set.of();
  }

  OwnBeans ownBeans() {
    return new OwnBeans(factory);
  }

  boolean exposes(Contract<?> contract) {
    SpringSession above = parent;
    return settings.exposed().contains(RawTypes.of(contract))
        || (above != null && above.exposes(contract));
  }

  boolean isClosed() {
    SpringSession above = parent;
    return closed || (above != null && above.isClosed());
  }

  void close() {
    closed = true;
    DiBridge opened = bridge;
    if (opened != null) {
      opened.close();
    }
  }

  private final class ImportsProcessor implements BeanPostProcessor {
    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
      if (DiBridge.wantsImports(bean.getClass())) {
        bridge().container().satisfyOnlyImports(bean);
        holders.noteImporter(name);
      }
      return bean;
    }
  }

  /** Hears when the context has started, and when it is about to close. */
  private final class Stages implements ApplicationListener<ApplicationContextEvent> {
    private final SpringAdapter beans;

    Stages(SpringAdapter beans) {
      this.beans = beans;
    }

    @Override
    public void onApplicationEvent(ApplicationContextEvent event) {
      if (event.getApplicationContext() == context) {
        holders.noteStarted();
        if (event instanceof ContextClosedEvent) {
          orderClosing();
        }
      }
    }

    /**
     * Has Spring close the beans that use parts, then the parts, then the beans that parts use.
     * Told any earlier, Spring would close the container whenever one of those beans was removed.
     */
    private void orderClosing() {
      for (Bean bean : beans.used()) {
        if (bean.factory() == factory && !bean.name().equals(CONTAINER)) {
          factory.registerDependentBean(bean.name(), END);
        }
      }
      Set<String> users = holders.users(true);
      Collections.addAll(users, factory.getDependentBeans(CONTAINER));
      users.forEach(name -> factory.registerDependentBean(END, name));
    }
  }
}
