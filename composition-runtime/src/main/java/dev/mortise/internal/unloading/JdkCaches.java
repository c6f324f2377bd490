package dev.mortise.internal.unloading;

import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.logging.Log;
import java.beans.Introspector;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.ResourceBundle;

/** Takes a plug-in out of the places in the JDK that would keep its loader. */
final class JdkCaches {
  /** The names of the timer behind {@code CompletableFuture}, up to Java 24 and since. */
  private static final List<String> TIMERS =
      List.of("CompletableFutureDelayScheduler", "ForkJoinPool.commonPool-delayScheduler");

  private JdkCaches() {}

  static void release(PluginClassLoader loader) {
    List<Class<?>> classes = List.copyOf(loader.defined);
    if (classes.isEmpty()) {
      return;
    }
    try {
      if (loader.usesJdbc) {
        run(loader.defineHelper(helperName("DriverRelease"), helperBytes("DriverRelease")));
      }
      if (anyExtends(classes, ResourceBundle.class)) {
        ResourceBundle.clearCache(loader);
      }
      releaseTimer(loader);
      if (ModuleLayer.boot().findModule("java.desktop").isPresent()) {
        for (Class<?> type : classes) {
          Introspector.flushFromCaches(type);
        }
      }
      if (anyExtends(classes, Record.class)) {
        run(
            new ThrowAwayLoader()
                .define(helperName("RecordRelease"), helperBytes("RecordRelease")));
      }
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      Log.failure("Releasing " + loader.origin() + " failed, so it may stay loaded", e);
    }
  }

  private static boolean anyExtends(List<Class<?>> classes, Class<?> base) {
    for (Class<?> type : classes) {
      if (base.isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }

  /** The JVM's one timer for futures has the context loader of whoever needed it first. */
  private static void releaseTimer(PluginClassLoader loader) {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[root.activeCount() + 16];
    for (int i = root.enumerate(threads) - 1; i >= 0; i--) {
      if (TIMERS.contains(threads[i].getName()) && threads[i].getContextClassLoader() == loader) {
        threads[i].setContextClassLoader(loader.host.loader);
      }
    }
  }

  private static void run(Class<?> helper) throws ReflectiveOperationException {
    helper.getMethod("run").invoke(null);
  }

  private static String helperName(String simpleName) {
    return JdkCaches.class.getPackageName() + "." + simpleName;
  }

  private static byte[] helperBytes(String simpleName) throws IOException {
    try (InputStream in = JdkCaches.class.getResourceAsStream(simpleName + ".class")) {
      if (in == null) {
        throw new FileNotFoundException(helperName(simpleName));
      }
      return in.readAllBytes();
    }
  }

  private static final class ThrowAwayLoader extends ClassLoader {
    ThrowAwayLoader() {
      super(null);
    }

    Class<?> define(String name, byte[] bytes) {
      return defineClass(name, bytes, 0, bytes.length);
    }
  }
}
