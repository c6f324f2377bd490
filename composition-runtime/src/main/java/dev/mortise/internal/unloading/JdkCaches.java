package dev.mortise.internal.unloading;

import dev.mortise.definition.PartHolder;
import dev.mortise.internal.classloading.HelperClasses;
import dev.mortise.internal.classloading.JdkUse;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.logging.Log;
import java.io.IOException;
import java.util.List;
import java.util.ResourceBundle;

/** Takes a plug-in out of the places in the JDK that would keep its loader. */
final class JdkCaches {

  private JdkCaches() {}

  static void release(PluginClassLoader loader, boolean withHooks) {
    List<Class<?>> classes = List.copyOf(loader.defined);
    if (classes.isEmpty()) {
      return;
    }
    JdkUse used = loader.jdk;
    try {
      if (used != null && used.jdbc) {
        used.addNoDrivers();
        run(loader.defineHelper(helperName("DriverRelease")));
      }
      if (anyExtends(classes, ResourceBundle.class)) {
        ResourceBundle.clearCache(loader);
      }
      if (ModuleLayer.boot().findModule("java.desktop").isPresent()) {
        new BeanCaches(classes).release(used != null && used.beans);
        if (used != null && used.imageIo) {
          ImageFormats.release(loader);
        }
      }
      if (anyExtends(classes, Record.class)) {
        run(new ThrowAwayLoader().define(helperName("RecordRelease")));
      }

    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      failed(loader, e);
    }
    releaseThreads(loader, withHooks);
  }

  /** Shutdown hooks stay when the catalog closes, as the JVM is likely to end and run them. */
  static void releaseThreads(PluginClassLoader loader, boolean withHooks) {
    for (PartHolder holder : loader.holders) {
      try {
        holder.forget(loader);
      } catch (RuntimeException | LinkageError e) {
        failed(loader, e);
      }
    }
    try {
      JdkThreads.release(loader);
      if (Object.class.getModule().isOpen("java.lang", JdkCaches.class.getModule())) {
        new ThreadLocals(loader).release();
        if (withHooks) {
          ShutdownHooks.release(loader);
        }
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      failed(loader, e);
    }
  }

  private static void failed(PluginClassLoader loader, Throwable e) {
    Log.failure("Releasing " + loader.origin() + " failed, so it may stay loaded", e);
  }

  private static boolean anyExtends(List<Class<?>> classes, Class<?> base) {
    for (Class<?> type : classes) {
      if (base.isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }

  private static void run(Class<?> helper) throws ReflectiveOperationException {
    helper.getMethod("run").invoke(null);
  }

  private static String helperName(String simpleName) {
    return JdkCaches.class.getPackageName() + "." + simpleName;
  }

  private static final class ThrowAwayLoader extends ClassLoader {
    ThrowAwayLoader() {
      super(null);
    }

    Class<?> define(String name) throws IOException {
      byte[] bytes = HelperClasses.bytesOf(name);
      return defineClass(name, bytes, 0, bytes.length);
    }
  }
}
