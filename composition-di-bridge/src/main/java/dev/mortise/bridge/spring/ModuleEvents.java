package dev.mortise.bridge.spring;

import dev.mortise.Handle;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.core.ResolvableType;

/** Carries events between the host's context and those of its plug-ins. */
final class ModuleEvents implements ApplicationListener<ApplicationEvent> {
  private final ModuleHost host;
  private final AtomicBoolean listening = new AtomicBoolean();

  /** The key of the module that has published an event, and so has heard it. */
  private final Map<ApplicationEvent, String> origins =
      Collections.synchronizedMap(new WeakHashMap<>());

  ModuleEvents(ModuleHost host) {
    this.host = host;
  }

  void listen() {
    if (!listening.getAndSet(true)) {
      host.context.addApplicationListener(this);
    }
  }

  void publish(ApplicationEvent event, String origin) {
    origins.put(event, origin);
    host.context.publishEvent(event);
  }

  /** A plug-in's context has its own start and end, so it is not told of the host's. */
  @Override
  public void onApplicationEvent(ApplicationEvent event) {
    if (event instanceof ApplicationContextEvent || host.session.isClosed()) {
      return;
    }
    ResolvableType type = ResolvableType.forInstance(event);
    String origin = origins.get(event);
    Set<String> names = new LinkedHashSet<>();
    for (ModuleContext version : host.versions) {
      if (!version.key().equals(origin)
          && version.listeners.stream().anyMatch(listener -> listener.supportsEventType(type))) {
        names.add(version.name());
      }
    }

    for (String name : names) {
      // A version that is starting or closing would wait for itself.
      if (host.versions.stream()
          .noneMatch(version -> version.name().equals(name) && version.isStartingOrClosingHere())) {
        try (Handle<List<SpringModule>> held = host.hold(name)) {
          held.get().stream()
              .map(SpringModule::context)
              .filter(module -> !module.key().equals(origin))
              .forEach(module -> tell(module, event));
        }
      }
    }
  }

  private static void tell(ModuleContext module, ApplicationEvent event) {
    try {
      module.hear(event);
    } catch (RuntimeException | Error e) {
      LoggerFactory.getLogger(MortiseSpring.class)
          .warn("A listener in {} failed at a {}", module.name(), event.getClass().getName(), e);
    }
  }
}
