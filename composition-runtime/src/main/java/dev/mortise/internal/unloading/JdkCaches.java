package dev.mortise.internal.unloading;

import dev.mortise.internal.classloading.HelperClasses;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.logging.Log;
import java.io.IOException;
import java.util.List;
import java.util.ResourceBundle;

/** Takes a plug-in out of the places in the JDK that would keep its loader. */
final class JdkCaches {

  private JdkCaches() {}

  /** Runs only the JDK's code, and takes no lock that a plug-in can keep. */
  static void release(PluginClassLoader loader) {
    List<Class<?>> classes = List.copyOf(loader.defined);
    try {
      if (anyExtends(classes, ResourceBundle.class)) {
        ResourceBundle.clearCache(loader);
      }
      if (hasDesktop()) {
        new BeanCaches(classes).run();
      }
      if (anyExtends(classes, Record.class)) {
        run(new ThrowAwayLoader().define(helperName("RecordRelease")));
      }
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      failed(loader, e);
    }
  }

  static boolean hasDesktop() {
    return ModuleLayer.boot().findModule("java.desktop").isPresent();
  }

  static void failed(PluginClassLoader loader, Throwable e) {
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

  static void run(Class<?> helper) throws ReflectiveOperationException {
    helper.getMethod("run").invoke(null);
  }

  static String helperName(String simpleName) {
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
