package dev.mortise.bridge.spring;

import dev.mortise.Handle;
import dev.mortise.bridge.internal.HeldParts;
import dev.mortise.catalog.Catalog;
import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.PartDefinition;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.GenericApplicationListener;
import org.springframework.context.event.GenericApplicationListenerAdapter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * The types of Spring's own that a plain part can export once the host exposes them. For each, one
 * bean calls the current parts. As a catalog, this reports such exports that nothing uses.
 */
final class FollowedTypes implements Catalog {
  static final String FILTER = "jakarta.servlet.Filter";
  static final String INTERCEPTOR = "org.springframework.web.servlet.HandlerInterceptor";
  static final String ROUTES = "org.springframework.web.servlet.function.RouterFunction";
  static final String LISTENER = "org.springframework.context.ApplicationListener";
  static final String HEALTH_3 = "org.springframework.boot.actuate.health.HealthIndicator";
  static final String HEALTH_4 = "org.springframework.boot.health.contributor.HealthIndicator";
  static final Set<String> ALL = Set.of(FILTER, INTERCEPTOR, ROUTES, LISTENER, HEALTH_3, HEALTH_4);

  private final SpringSession session;
  private final ModuleHost modules;
  private final Set<String> used = ConcurrentHashMap.newKeySet();
  volatile List<Catalog> catalogs = List.of();
  private final List<AutoCloseable> subscriptions = new CopyOnWriteArrayList<>();

  /** Guarded by this. */
  private Set<String> logged = Set.of();

  FollowedTypes(SpringSession session, ModuleHost modules, List<Class<?>> exposed) {
    this.session = session;
    this.modules = modules;
    exposed.forEach(type -> used.add(type.getName()));
    if (used.contains(FILTER)) {
      PartFilters.define(this);
    }
    if (used.contains(INTERCEPTOR)) {
      PartInterceptors.define(this);
    }
    if (used.contains(ROUTES) && modules.web != null) {
      PartRoutes.define(this, modules.web);
    }
    if (used.contains(LISTENER)) {
      modules.context.addApplicationListener(new Listeners());
    }
  }

  <T> HeldParts<T> partsOf(Class<T> type) {
    return new HeldParts<>(() -> session.bridge().container(), type);
  }

  <T> void define(String name, Class<T> type, T bean) {
    session.factory.registerBeanDefinition(
        LookupBeans.PREFIX + ":" + name,
        SpringSession.ownDefinition(new RootBeanDefinition(type, () -> bean)));
  }

  void noteInjected(Class<?> type) {
    if (ALL.contains(type.getName())) {
      used.add(type.getName());
    }
  }

  @Override
  public List<PartDefinition> parts() {
    return List.of();
  }

  @Override
  public List<Problem> problems() {
    List<PartDefinition> parts =
        catalogs.stream().flatMap(catalog -> catalog.parts().stream()).toList();
    List<Problem> problems = new ArrayList<>();
    for (PartDefinition part : parts) {
      modules.warningsOf(part).forEach(text -> problems.add(inVain(part, "Spring context", text)));
      for (ExportDefinition export : part.exports()) {
        String type = rawName(export.contractType());
        if (ALL.contains(type)
            && !used.contains(type)
            && parts.stream()
                .flatMap(other -> other.imports().stream())
                .noneMatch(need -> rawName(need.contractType()).equals(type))) {
          problems.add(
              inVain(
                  part,
                  ClassUtils.getShortName(type),
                  "Spring does not use it until the host exposes that type, as with mortise.expose="
                      + type
                      + "."));
        }
      }
    }
    return problems;
  }

  /** Logs the problems that there are, and from now on those that plug-ins bring. */
  void startLogging() {
    logNewProblems();
    for (Catalog catalog : catalogs) {
      if (catalog instanceof DirectoryCatalog folder) {
        subscriptions.add(folder.onPluginEvent(event -> logNewProblems()));
      }
    }
  }

  private synchronized void logNewProblems() {
    Set<String> before = logged;
    logged =
        problems().stream()
            .map(Problem::toString)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    logged.stream()
        .filter(text -> !before.contains(text))
        .forEach(text -> LoggerFactory.getLogger("dev.mortise").warn("{}", text));
  }

  void stopLogging() throws Exception {
    for (AutoCloseable each : subscriptions) {
      each.close();
    }
  }

  private static Problem inVain(PartDefinition part, String what, String text) {
    return Problem.builder(
            ProblemCode.IGNORED_DECLARATION, "the " + what + " of " + part.name(), text)
        .origin(part.origin())
        .build();
  }

  static String rawName(String type) {
    int arguments = type.indexOf('<');
    return arguments < 0 ? type : type.substring(0, arguments);
  }

  private final class Listeners implements ApplicationListener<ApplicationEvent> {
    private final HeldParts<?> parts = partsOf(ApplicationListener.class);

    @Override
    public void onApplicationEvent(ApplicationEvent event) {
      if (session.isServing()) {
        try (Handle<? extends List<?>> held = parts.hold()) {
          held.get().forEach(part -> tell((ApplicationListener<?>) part, event));
        }
      }
    }

    private void tell(ApplicationListener<?> part, ApplicationEvent event) {
      try {
        GenericApplicationListener listener = new GenericApplicationListenerAdapter(part);
        if (listener.supportsEventType(ResolvableType.forInstance(event))
            && listener.supportsSourceType(event.getSource().getClass())) {
          listener.onApplicationEvent(event);
        }
      } catch (RuntimeException | Error e) {
        // A lambda does not say which events it takes.
        if (!(e instanceof ClassCastException && part.getClass().isSynthetic())) {
          LoggerFactory.getLogger(MortiseSpring.class)
              .warn(
                  "The listener {} failed at a {}",
                  part.getClass().getName(),
                  event.getClass().getName(),
                  e);
        }
      }
    }
  }
}
