package dev.mortise.bridge.spring;

import dev.mortise.bridge.DiBridge;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;

/** Spring's post-processors do not reach a child context, whose imports would stay null unseen. */
final class UnbridgedChildWarning implements ApplicationListener<ContextRefreshedEvent> {
  private final SpringSession session;

  UnbridgedChildWarning(SpringSession session) {
    this.session = session;
  }

  @Override
  public void onApplicationEvent(ContextRefreshedEvent event) {
    ApplicationContext child = event.getApplicationContext();
    // Every ancestor hears the event; only the nearest bridge speaks.
    if (child.containsLocalBean(SpringSession.NAME)
        || child.getBean(SpringSession.NAME, SpringSession.class) != session) {
      return;
    }
    for (String name : child.getBeanNamesForType(Object.class, true, false)) {
      Class<?> type = child.getType(name, false);
      if (type != null && DiBridge.wantsImports(type)) {
        LoggerFactory.getLogger(MortiseSpring.class)
            .warn(
                "The imports of the bean '{}' are not set. Call MortiseSpring.install on its child"
                    + " context, before the refresh.",
                name);
      }
    }
  }
}
