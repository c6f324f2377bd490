package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.PluginContext;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.FatalBeanException;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.AnnotationConfigUtils;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.context.event.GenericApplicationListener;
import org.springframework.context.event.GenericApplicationListenerAdapter;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertiesPropertySource;
import org.springframework.util.ClassUtils;

/** Sets up, starts and closes the application context of one version of a {@link SpringPlugin}. */
final class ModuleContext {
  final SpringModule part;
  final Class<?> annotated;
  final @Nullable PluginContext plugin;
  final Properties settings;
  final PluginFiles files;
  final HostBeans hostBeans;
  final GenericApplicationContext beans;
  final SpringSession session;

  /** What Spring took for its listeners when it started. This outlasts the context. */
  volatile List<GenericApplicationListener> listeners = List.of();

  volatile List<String> warnings = List.of();
  volatile boolean closed;

  /** Null until it has started, and if it serves nothing. */
  volatile @Nullable ModuleServlet servlet;

  private final ModuleHost host;
  private final String key;
  private volatile @Nullable Thread busy = Thread.currentThread();

  ModuleContext(
      ModuleHost host, SpringModule part, Class<?> annotated, @Nullable PluginContext plugin) {
    this.host = host;
    this.part = part;
    this.annotated = annotated;
    this.plugin = plugin;
    key = name() + " " + pluginId();
    requireTheHostsSpring(annotated.getClassLoader());
    settings = plugin == null ? new Properties() : plugin.settings(Properties.class);
    files = new PluginFiles(annotated.getClassLoader(), plugin != null);
    hostBeans = new HostBeans(host.session);
    beans =
        host.web == null
            ? new GenericApplicationContext(new Factory())
            : host.web.newContext(new Factory());
    beans.setId(toString());
    beans.setResourceLoader(files);
    beans.setClassLoader(annotated.getClassLoader());
    beans.getDefaultListableBeanFactory().setParentBeanFactory(hostBeans);
    beans
        .getDefaultListableBeanFactory()
        .setConversionService(host.context.getBeanFactory().getConversionService());
    beans.setEnvironment(environment());
    AnnotationConfigUtils.registerAnnotationConfigProcessors(beans);
    session = host.session.forModule(beans);
  }

  /** With two copies, the host's Spring would pass over each annotation of the plug-in. */
  private static void requireTheHostsSpring(ClassLoader plugin) {
    for (String name :
        List.of(
            "context.annotation.Bean",
            "beans.factory.annotation.Autowired",
            "transaction.annotation.Transactional",
            "web.bind.annotation.RequestMapping",
            "web.servlet.function.RouterFunction",
            "security.access.prepost.PreAuthorize")) {
      String whole = "org.springframework." + name;
      if (ClassUtils.isPresent(whole, plugin)
          && !ClassUtils.isVisible(
              ClassUtils.resolveClassName(whole, plugin), ModuleContext.class.getClassLoader())) {
        throw new CompositionException(
            "It bundles its own "
                + whole
                + ", but a @SpringPlugin runs on the host's Spring. Give Spring's artifacts the scope \"provided\", and add those that the host lacks to the host.");
      }
    }
  }

  private ConfigurableEnvironment environment() {
    ConfigurableEnvironment environment = new AbstractEnvironment() {};
    environment
        .getPropertySources()
        .addFirst(new PropertiesPropertySource("the settings of " + this, settings));
    environment.merge(host.context.getEnvironment());
    environment.setConversionService(host.context.getEnvironment().getConversionService());
    return environment;
  }

  String name() {
    return annotated.getName();
  }

  Optional<String> pluginId() {
    return Optional.ofNullable(plugin).map(PluginContext::id);
  }

  /** Returns what its versions have in common. Two plug-ins may have classes of one name. */
  String key() {
    return key;
  }

  void start() {
    if (plugin != null) {
      beans.getBeanFactory().registerSingleton("pluginContext", plugin);
    }
    beans
        .getBeanFactory()
        .registerSingleton(
            AbstractApplicationContext.APPLICATION_EVENT_MULTICASTER_BEAN_NAME, new Multicaster());
    new AnnotatedBeanDefinitionReader(beans).register(annotated);
    ModuleFeatures.addTo(this, host);
    beans.refresh();
    if (host.web != null) {
      host.web.serve(this);
    }

    listeners =
        beans.getApplicationListeners().stream()
            .map(
                each ->
                    each instanceof GenericApplicationListener generic
                        ? generic
                        : new GenericApplicationListenerAdapter(each))
            .toList();
    warnings = ModuleWarnings.of(this, host);
    busy = null;
  }

  boolean isStartingOrClosingHere() {
    return busy == Thread.currentThread();
  }

  /** Returns the names of its own beans of a type, creating none. */
  String[] namesOf(Class<?> type) {
    return beans.getBeanFactory().getBeanNamesForType(type, true, false);
  }

  /** Tells its listeners an event of the host or of another plug-in. */
  void hear(ApplicationEvent event) {
    ContextLoaderSwitch switched = new ContextLoaderSwitch(annotated.getClassLoader());
    try {
      beans.getBean(Multicaster.class).tellOwn(event);
    } finally {
      switched.undo();
    }
  }

  void close() {
    closed = true;
    busy = Thread.currentThread();
    try {
      beans.close();
    } finally {
      busy = null;
      session.close();
    }
  }

  @Override
  public String toString() {
    return plugin == null ? name() : "the plug-in " + plugin.id();
  }

  /**
   * Spring logs the message of a failure, which may repeat a setting. Mortise's report masks that.
   */
  @SuppressWarnings("serial") // it is never serialized
  private static final class Factory extends DefaultListableBeanFactory {
    @Override
    public void preInstantiateSingletons() {
      try {
        super.preInstantiateSingletons();
      } catch (BeansException e) {
        throw new FatalBeanException("A bean of a plug-in failed; Mortise reports why", e);
      }
    }
  }

  /**
   * Passes events on to the host, but for the context's own start and end, which would mislead it.
   */
  private final class Multicaster extends SimpleApplicationEventMulticaster {
    Multicaster() {
      super(beans.getBeanFactory());
    }

    @Override
    public void multicastEvent(ApplicationEvent event, @Nullable ResolvableType type) {
      super.multicastEvent(event, type);
      if (!(event instanceof ApplicationContextEvent)) {
        host.events.publish(event, key());
      }
    }

    void tellOwn(ApplicationEvent event) {
      super.multicastEvent(event, null);
    }
  }
}
