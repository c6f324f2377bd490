package dev.mortise.bridge.spring;

import dev.mortise.bridge.DiExports;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/**
 * The bridge to Spring, in both directions. The context's beans become exports, exports can be
 * autowired, and beans have their imports satisfied. Immutable: each setting returns a new object.
 *
 * <p>The context gets a {@link CompositionContainer} bean, which it closes. The container composes
 * the given catalogs, which the caller closes, and the context's own {@link Catalog} beans. If it
 * cannot be built, the refresh fails.
 *
 * <pre>
 * var context = new AnnotationConfigApplicationContext();
 * context.register(AppConfig.class);
 * MortiseSpring.of(plugins).expose(Greeter.class).installIn(context);
 * context.refresh();
 * </pre>
 */
public final class MortiseSpring {
  record Settings(
      List<Catalog> catalogs,
      List<Class<?>> exposed,
      UnaryOperator<DiExports> visible,
      Consumer<CompositionContainer.Builder> container) {}

  private static final String TOO_LATE =
      "Install Mortise before the context is refreshed. For a running context, give SpringExports.of(context) to a container.";

  private final Settings settings;

  private MortiseSpring(Settings settings) {
    this.settings = settings;
  }

  /**
   * Bridges a context with the default settings; see {@link #installIn(GenericApplicationContext)}.
   *
   * @throws IllegalStateException if the context has been refreshed, or has a bridge
   */
  public static void install(GenericApplicationContext context, Catalog... catalogs) {
    of(catalogs).installIn(context);
  }

  /**
   * Bridges any kind of context with the default settings; see {@link
   * #installIn(ConfigurableApplicationContext)}.
   *
   * @throws IllegalStateException if the context has been refreshed, or has a bridge
   */
  public static void install(ConfigurableApplicationContext context, Catalog... catalogs) {
    of(catalogs).installIn(context);
  }

  /** Starts a bridge with further settings. */
  public static MortiseSpring of(Catalog... catalogs) {
    return new MortiseSpring(new Settings(List.of(catalogs), List.of(), all -> all, builder -> {}));
  }

  /**
   * Makes some interfaces, and collections of them, injectable even while nothing exports them, so
   * that they follow plug-ins that come later. What is exported already needs no mention.
   */
  public MortiseSpring expose(Class<?>... types) {
    List<Class<?>> more = new ArrayList<>(settings.exposed);
    more.addAll(List.of(types));
    return new MortiseSpring(
        new Settings(settings.catalogs, List.copyOf(more), settings.visible, settings.container));
  }

  /**
   * Limits the beans that parts see, as in {@code visible(all -> all.limitTo(Clock.class))}. Limits
   * add up.
   */
  public MortiseSpring visible(UnaryOperator<DiExports> limit) {
    Objects.requireNonNull(limit, "limit");
    return new MortiseSpring(
        new Settings(
            settings.catalogs,
            settings.exposed,
            all -> limit.apply(settings.visible.apply(all)),
            settings.container));
  }

  /** Adds settings or providers to the container, as in {@code container(Builder::strict)}. */
  public MortiseSpring container(Consumer<CompositionContainer.Builder> more) {
    return new MortiseSpring(
        new Settings(
            settings.catalogs,
            settings.exposed,
            settings.visible,
            settings.container.andThen(more)));
  }

  /**
   * Bridges a context before its refresh, on the thread that sets it up. If an ancestor of the
   * context has a bridge, the container becomes a child of that one's.
   *
   * @throws IllegalStateException if the context has been refreshed, or has a bridge
   */
  public void installIn(GenericApplicationContext context) {
    if (context.getDefaultListableBeanFactory().isConfigurationFrozen()) {
      throw new IllegalStateException(TOO_LATE);
    }
    SpringSession.define(context, context.getDefaultListableBeanFactory(), settings);
  }

  /**
   * Bridges any kind of context, such as a classic web application's, which makes its beans anew at
   * each refresh. Call it before the first, as from an {@code ApplicationContextInitializer}.
   *
   * @throws IllegalStateException if the context has been refreshed, or has a bridge
   */
  public void installIn(ConfigurableApplicationContext context) {
    if (context instanceof GenericApplicationContext generic) {
      installIn(generic);
    } else if (context.isActive()) {
      throw new IllegalStateException(TOO_LATE);
    } else {
      BeanDefinitionRegistryPostProcessor installer =
          registry ->
              SpringSession.define(context, (DefaultListableBeanFactory) registry, settings);
      context.addBeanFactoryPostProcessor(installer);
    }
  }
}
