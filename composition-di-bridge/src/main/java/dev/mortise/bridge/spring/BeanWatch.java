package dev.mortise.bridge.spring;

import dev.mortise.report.ChangeRefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.Ordered;

/**
 * Tells a listener when a context's beans change. Spring announces its refresh, but not a bean that
 * is registered afterwards, so from then on this compares the names at an interval.
 */
final class BeanWatch
    implements ApplicationListener<ApplicationContextEvent>, Ordered, AutoCloseable {
  private static final long INTERVAL_MILLIS = 500;

  private final ConfigurableApplicationContext context;
  private final SpringAdapter adapter;
  private final Runnable listener;
  private final AtomicBoolean polling = new AtomicBoolean();
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile List<List<String>> known;

  BeanWatch(ConfigurableApplicationContext context, SpringAdapter adapter, Runnable listener) {
    this.context = context;
    this.adapter = adapter;
    this.listener = listener;
    this.known = names();
  }

  BeanWatch start() {
    context.addApplicationListener(this);
    if (context.isRunning()) {
      startPolling();
    }
    return this;
  }

  @Override
  public void onApplicationEvent(ApplicationContextEvent event) {
    if (event.getApplicationContext() != context) {
      return;
    }
    if (event instanceof ContextRefreshedEvent) {
      // Even under the same names: a bean's type can be known better once it exists.
      announce(names());
      startPolling();
    } else if (event instanceof ContextClosedEvent) {
      closed.countDown();
    }
  }

  /** Before the application's own listeners, which may ask Mortise for a bean. */
  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  private void startPolling() {
    if (polling.compareAndSet(false, true)) {
      Thread thread = new Thread(null, this::poll, "mortise-spring-beans", 0, false);
      thread.setDaemon(true);
      thread.setContextClassLoader(context.getClassLoader());
      thread.start();
    }
  }

  private void poll() {
    try {
      while (!closed.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS)) {
        List<List<String>> names = names();
        if (!names.isEmpty() && !names.equals(known)) {
          announce(names);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private List<List<String>> names() {
    return adapter.factories().stream().map(BeanWatch::namesIn).toList();
  }

  private static List<String> namesIn(ConfigurableListableBeanFactory factory) {
    List<String> names = new ArrayList<>();
    factory.getBeanNamesIterator().forEachRemaining(names::add);
    names.removeIf(LookupBeans::isOne);
    return names;
  }

  void announce() {
    announce(names());
  }

  private void announce(List<List<String>> names) {
    known = names;
    try {
      listener.run();
    } catch (ChangeRefusedException e) {
      LoggerFactory.getLogger(MortiseSpring.class)
          .warn("Parts do not see the latest Spring beans. {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    closed.countDown();
    context.removeApplicationListener(this);
  }
}
