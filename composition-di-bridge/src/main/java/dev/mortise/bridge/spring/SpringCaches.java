package dev.mortise.bridge.spring;

import dev.mortise.bridge.internal.ObjectWalk;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.event.ApplicationEventMulticaster;
import org.springframework.util.ConcurrentLruCache;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;

/**
 * Takes a plug-in that has left out of what a Spring application remembers of the classes it has
 * met. Most of those caches have no API, so they are found by their type and name. Where Spring
 * changes them, the plug-in only stays loaded, which is reported.
 */
final class SpringCaches {
  /** A response may still be written when the call that gave its body has ended. */
  private static final List<Integer> SECONDS_TO_REPEAT = List.of(2, 30);

  /** The beans that are shown the classes of arguments, results and exceptions. */
  private static final Pattern INFRASTRUCTURE =
      Pattern.compile(
          "org\\.springframework\\.(boot\\.)?(web\\w*|http|validation|format|orm\\.jpa|core\\.convert|convert|autoconfigure\\.web)\\..*");

  private static final Pattern READ_THROUGH =
      Pattern.compile(
          "org\\.springframework\\.(?!beans\\.factory|context\\.support).*|org\\.hibernate\\.(internal\\.SessionFactoryImpl|boot\\.registry\\..*|service\\..*|validator\\.internal\\.(engine\\.\\w+|metadata\\.\\w+|util\\.\\w+))|.*\\.classmate\\.TypeResolver");

  private final DefaultListableBeanFactory factory;
  private final Set<ClassLoader> repeating =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  SpringCaches(DefaultListableBeanFactory factory) {
    this.factory = factory;
  }

  void forget(ClassLoader plugin) {
    clear(plugin);
    WeakReference<ClassLoader> loader = new WeakReference<>(plugin);
    WeakReference<SpringCaches> caches = new WeakReference<>(this);
    if (repeating.add(plugin)) {
      for (int seconds : SECONDS_TO_REPEAT) {
        CompletableFuture.delayedExecutor(seconds, TimeUnit.SECONDS, Runnable::run)
            .execute(() -> repeat(caches.get(), loader.get()));
      }
    }
  }

  private static void repeat(@Nullable SpringCaches caches, @Nullable ClassLoader plugin) {
    if (caches != null && plugin != null) {
      caches.clear(plugin);
    }
  }

  private void clear(ClassLoader plugin) {
    ObjectWalk walk = new ObjectWalk(type -> READ_THROUGH.matcher(type.getName()).matches());
    boolean hasPools = false;
    for (String name : factory.getSingletonNames()) {
      Object bean = factory.getSingleton(name);
      if (bean != null
          && (isMapper(bean) || INFRASTRUCTURE.matcher(bean.getClass().getName()).matches())) {
        walk.addRoot(name, bean);
      }
      hasPools |= bean instanceof ExecutorService;
      if (bean instanceof ApplicationEventMulticaster events) {
        // Any change to its listeners has it forget the classes of events.
        events.removeApplicationListener(event -> {});
      }
    }
    walk.addRoot("conversions", factory.getConversionService());
    walk.run((object, root, field) -> clear(object, field, plugin));
    StaticCaches.forget(plugin);
    releaseThreads(plugin, hasPools);
  }

  /** Returns whether to look further into the object. */
  private static boolean clear(Object object, @Nullable Field field, ClassLoader plugin) {
    boolean isCache = field != null && field.getName().toLowerCase(Locale.ROOT).contains("cache");
    if (isMapper(object)) {
      Method clear = ReflectionUtils.findMethod(object.getClass(), "clearCaches");
      if (clear != null) {
        ReflectionUtils.invokeMethod(clear, object);
      }
    } else if (object.getClass().getName().matches(".*\\.classmate\\.util\\.\\w+TypeCache")) {
      clearTypesOfValidator(object);
    } else if (object instanceof ConcurrentLruCache<?, ?> cache) {
      cache.clear();
    } else if (object instanceof ConcurrentReferenceHashMap<?, ?> cache) {
      if (isCache) {
        cache.clear();
      }
    } else if (field != null
        && field.getName().equals("serviceLoaders")
        && object instanceof Map<?, ?> loaders) {
      // Hibernate keeps the context loader of whichever call first needed a service.
      loaders.clear();
    } else if (isCache && object instanceof ConcurrentMap<?, ?> cache) {
      cache
          .keySet()
          .removeIf(key -> key instanceof Class<?> type && type.getClassLoader() == plugin);
      return true;
    } else {
      return true;
    }
    return false;
  }

  private static void clearTypesOfValidator(Object cache) {
    Field field = ReflectionUtils.findField(cache.getClass(), "_map");
    synchronized (cache) {
      if (field != null
          && field.trySetAccessible()
          && ReflectionUtils.getField(field, cache) instanceof Map<?, ?> types) {
        types.clear();
      }
    }
  }

  private static boolean isMapper(Object object) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().endsWith(".jackson.databind.ObjectMapper")) {
        return true;
      }
    }
    return false;
  }

  /**
   * A pool's thread inherits the context loader of the call that made it start. One of a plug-in's
   * own plain pools keeps it, so that the report can name it.
   */
  private void releaseThreads(ClassLoader plugin, boolean hostHasPlainPools) {
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              if (thread.getContextClassLoader() == plugin
                  && (hostHasPlainPools || !thread.getName().matches("(pool|Thread|Timer)-\\d+.*"))
                  && Stream.of(stack)
                      .noneMatch(
                          frame -> Objects.equals(plugin.getName(), frame.getClassLoaderName()))) {
                thread.setContextClassLoader(factory.getBeanClassLoader());
              }
            });
  }
}
