package dev.mortise.internal.classloading;

import dev.mortise.internal.archive.ServiceFiles;
import dev.mortise.internal.logging.Log;
import java.io.IOException;
import java.sql.DriverManager;
import java.util.List;
import java.util.ServiceConfigurationError;
import javax.imageio.ImageIO;

/**
 * What the JDK sets up once, from the context loader of whoever comes first. It is set up for the
 * host when a plug-in is about to need it, and each version of a plug-in then adds its own
 * providers.
 */
final class JdkSingletons {
  private static final List<String> IMAGE_SERVICES =
      List.of(
          "ImageReaderSpi",
          "ImageWriterSpi",
          "ImageTranscoderSpi",
          "ImageInputStreamSpi",
          "ImageOutputStreamSpi");

  private static final ThreadLocal<Boolean> SCANNING = new ThreadLocal<>();

  private JdkSingletons() {}

  /**
   * Runs when a plug-in's code is about to use a class of the JDK. It returns false, having done
   * nothing, while this thread defines a class: another thread may need that class for the same
   * set-up.
   */
  static boolean beforeUseOf(String className, PluginClassLoader plugin) {
    if (StackWalker.getInstance().walk(frames -> frames.anyMatch(JdkSingletons::definesClass))) {
      return false;
    }
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(plugin.host.loader);
    try {
      if (className.equals("java.sql.DriverManager")) {
        DriverManager.getDrivers();
      } else if (className.equals("java.util.prefs.Preferences")) {
        // It makes a timer and a shutdown hook, on systems that keep preferences in files.
        Class.forName("java.util.prefs.FileSystemPreferences");
      } else {
        // It makes the AppContext, which AWT, Swing and printing use too.
        ImageIO.getUseCache();
      }
      if (className.equals("javax.imageio.ImageIO")) {
        thread.setContextClassLoader(plugin);
        addImageFormats(plugin);
      }
    } catch (ClassNotFoundException | LinkageError notOnThisSystem) {
      // The plug-in meets the same, if it really needs it.
    } catch (RuntimeException | ServiceConfigurationError e) {
      Log.failure("Setting up " + className + " for " + plugin.origin() + " failed", e);
    } finally {
      thread.setContextClassLoader(before);
    }
    return true;
  }

  private static boolean definesClass(StackWalker.StackFrame frame) {
    return frame.getMethodName().equals("defineClass")
        && frame.getClassName().equals(ClassLoader.class.getName());
  }

  private static void addImageFormats(PluginClassLoader plugin) {
    if (SCANNING.get() == null
        && IMAGE_SERVICES.stream()
            .anyMatch(
                name ->
                    plugin.archive.jarWith(ServiceFiles.FOLDER + "javax.imageio.spi." + name)
                        != null)) {
      SCANNING.set(true);
      try {
        ImageIO.scanForPlugins();
      } finally {
        SCANNING.remove();
      }
    }
  }

  /** A driver registers itself when its class is initialized. */
  static void addDrivers(PluginClassLoader plugin) {
    try {
      for (String driver : ServiceFiles.providersOf("java.sql.Driver", plugin.archive)) {
        try {
          Class.forName(driver, true, plugin);
        } catch (ClassNotFoundException | LinkageError e) {
          Log.failure("The JDBC driver of " + plugin.origin() + " cannot be loaded", e);
        }
      }
    } catch (IOException e) {
      Log.failure("The JDBC drivers of " + plugin.origin() + " cannot be listed", e);
    }
  }
}
