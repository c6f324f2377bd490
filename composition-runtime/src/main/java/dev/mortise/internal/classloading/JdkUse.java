package dev.mortise.internal.classloading;

import dev.mortise.internal.archive.ServiceFiles;
import dev.mortise.internal.logging.Log;
import java.io.IOException;
import java.sql.Driver;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import javax.imageio.ImageIO;
import org.jspecify.annotations.Nullable;

/**
 * What a plug-in uses of those parts of the JDK that outlive it. The JDK sets some up once, from
 * the context loader of whoever comes first. They are set up for the host when a plug-in is about
 * to need them, and each version of a plug-in then adds its own providers.
 */
public final class JdkUse {
  private static final List<String> IMAGE_SERVICES =
      List.of(
          "ImageReaderSpi",
          "ImageWriterSpi",
          "ImageTranscoderSpi",
          "ImageInputStreamSpi",
          "ImageOutputStreamSpi");

  /**
   * The classes whose first use makes AWT's {@code AppContext}. That also fixes whether the JVM is
   * headless, so those for drawing are left out: the verifier may load them before a plug-in says.
   */
  private static final String USE_APP_CONTEXT =
      "javax\\.(swing|print)\\..*|java\\.awt\\.(Toolkit|EventQueue|KeyboardFocusManager|Component|Container|Canvas|Panel|Window|Frame|Dialog|datatransfer\\.SystemFlavorMap)";

  private static final ThreadLocal<Boolean> SCANNING = new ThreadLocal<>();

  public volatile boolean jdbc;
  public volatile boolean imageIo;
  public volatile boolean beans;

  /**
   * Any thread-local that the plug-in's code makes is younger than this one; null if it makes none.
   */
  public volatile @Nullable ThreadLocal<Object> firstThreadLocal;

  private final PluginClassLoader plugin;
  private boolean addsDrivers;

  /** A class that was named as a supertype, while nothing could be set up for it. */
  private volatile @Nullable String postponed;

  JdkUse(PluginClassLoader plugin) {
    this.plugin = plugin;
  }

  /** Returns whether it may have left objects of its own in one of the JDK's registries. */
  public boolean mayHaveRegistered() {
    return jdbc || imageIo || beans;
  }

  /** Runs when the plug-in's code is about to use a class of the JDK for the first time. */
  void before(String className) {
    boolean images =
        className.equals("javax.imageio.ImageIO")
            || className.equals("javax.imageio.spi.IIORegistry");
    if (className.startsWith("java.sql.Driver")) {
      jdbc = true;
    } else if (className.startsWith("javax.imageio.")) {
      imageIo = true;
    } else if (className.equals("java.beans.Introspector")) {
      beans = true;
    } else if (className.endsWith("ThreadLocal")) {
      synchronized (this) {
        firstThreadLocal = firstThreadLocal != null ? firstThreadLocal : new ThreadLocal<>();
      }
      return;
    }
    if (images
        || className.equals("java.sql.DriverManager")
        || className.equals("java.util.prefs.Preferences")
        || className.matches(USE_APP_CONTEXT)) {
      // Another thread may need the class that this one is defining, for the same set-up.
      if (StackWalker.getInstance().walk(frames -> frames.anyMatch(JdkUse::definesClass))) {
        postponed = className;
      } else {
        setUp(className, images);
      }
    }
  }

  void afterDefining() {
    String className = postponed;
    if (className != null) {
      postponed = null;
      before(className);
    }
  }

  private static boolean definesClass(StackWalker.StackFrame frame) {
    return frame.getMethodName().equals("defineClass")
        && frame.getClassName().equals(ClassLoader.class.getName());
  }

  private void setUp(String className, boolean images) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(plugin.host.loader);
    try {
      if (className.equals("java.sql.DriverManager")) {
        DriverManager.getDrivers();
        thread.setContextClassLoader(plugin);
        addDrivers();
      } else if (className.equals("java.util.prefs.Preferences")) {
        // It makes a timer and a shutdown hook, on systems that keep preferences in files.
        Class.forName("java.util.prefs.FileSystemPreferences");
      } else {
        ImageIO.getUseCache();
      }
      if (images) {
        thread.setContextClassLoader(plugin);
        addImageFormats();
      }
    } catch (ClassNotFoundException | LinkageError notOnThisSystem) {
      // The plug-in meets the same, if it really needs it.
    } catch (Exception | ServiceConfigurationError e) {
      Log.failure("Setting up " + className + " for " + plugin.origin() + " failed", e);
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** Returns the providers that the plug-in and its dependencies list for a service. */
  private List<String> providersOf(String service) throws IOException {
    List<String> providers = new ArrayList<>(ServiceFiles.providersOf(service, plugin.archive));
    for (PluginClassLoader dependency : plugin.sharing.dependencies) {
      providers.addAll(ServiceFiles.providersOf(service, dependency.archive));
    }
    return providers;
  }

  private void addImageFormats() throws IOException {
    for (String service : IMAGE_SERVICES) {
      if (!providersOf("javax.imageio.spi." + service).isEmpty() && SCANNING.get() == null) {
        SCANNING.set(true);
        try {
          ImageIO.scanForPlugins();
          return;
        } finally {
          SCANNING.remove();
        }
      }
    }
  }

  /** Keeps what uses {@code DriverManager} to clean up from starting drivers. */
  public synchronized void addNoDrivers() {
    addsDrivers = true;
  }

  private void addDrivers() throws Exception {
    List<String> drivers = providersOf("java.sql.Driver");
    Object pending;
    synchronized (this) {
      if (addsDrivers || drivers.isEmpty()) {
        return;
      }
      addsDrivers = true;
      if (drivers.size() == 1 && isStarting(drivers.get(0))) {
        return;
      }
      Runnable start = () -> drivers.forEach(this::startDriver);
      pending =
          plugin
              .defineHelper(JdkUse.class.getPackageName() + ".PendingDrivers")
              .getConstructor(Runnable.class)
              .newInstance(start);
      DriverManager.registerDriver((Driver) pending);
    }
    ((Runnable) pending).run();
  }

  private static boolean isStarting(String driver) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getMethodName().equals("<clinit>")
                            && frame.getClassName().equals(driver)));
  }

  /** A driver registers itself when its class is initialized. */
  private void startDriver(String driver) {
    try {
      Class.forName(driver, true, plugin);
    } catch (ClassNotFoundException | LinkageError e) {
      Log.failure("The JDBC driver of " + plugin.origin() + " cannot be loaded", e);
    }
  }
}
