package dev.mortise.internal.unloading;

import dev.mortise.internal.classloading.PluginClassLoader;
import java.util.Arrays;
import java.util.List;

/**
 * The JDK's own threads take the context loader of whoever happens to start them. No plug-in can
 * stop them, so they are given the host's when the plug-in leaves.
 */
final class JdkThreads {
  /** Those that idle in an ordinary executor, and so can be told only by their names. */
  private static final List<String> NAMES =
      List.of(
          "process reaper",
          "CompletableFutureDelayScheduler",
          "ForkJoinPool.commonPool-",
          "HttpClient-",
          "AWT-",
          "SwingWorker-",
          "RMI ");

  /** The others run the JDK's internal code, which does not hold for a server or a watcher. */
  private static final List<String> INTERNAL =
      List.of("sun.", "com.sun.", "jdk.internal.", "javax.swing.");

  private static final List<String> STARTED_ON_PURPOSE =
      List.of("sun.net.httpserver.", "sun.nio.fs.");

  private JdkThreads() {}

  static ThreadGroup rootGroup() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    return root;
  }

  static Thread[] all() {
    ThreadGroup root = rootGroup();
    Thread[] threads = new Thread[root.activeCount() + 16];
    return Arrays.copyOf(threads, root.enumerate(threads));
  }

  static void release(PluginClassLoader loader) {
    for (Thread thread : all()) {
      if (wouldRelease(thread, loader)) {
        thread.setContextClassLoader(loader.host.loader);
      }
    }
  }

  static boolean wouldRelease(Thread thread, ClassLoader loader) {
    return thread.getClass().getClassLoader() != loader
        && thread.getContextClassLoader() == loader
        && isOfJdk(thread, loader);
  }

  private static boolean isOfJdk(Thread thread, ClassLoader loader) {
    StackTraceElement[] stack = thread.getStackTrace();
    if (PluginThreads.runs(stack, loader)) {
      return false;
    }
    String entry = "";
    for (int i = stack.length - 1; i >= 0 && entry.isEmpty(); i--) {
      String name = stack[i].getClassName();
      // An idle worker has only the frames of its pool, and of parking.
      if (!name.startsWith("java.")
          && !name.startsWith("jdk.internal.misc.")
          && !name.startsWith("jdk.internal.vm.")) {
        entry = stack[i].getModuleName() != null ? name : "other";
      }
    }
    return NAMES.stream().anyMatch(thread.getName()::startsWith)
        || isIdleForAsynchronousChannels(thread, stack)
        || (thread.isDaemon()
            && INTERNAL.stream().anyMatch(entry::startsWith)
            && STARTED_ON_PURPOSE.stream().noneMatch(entry::startsWith));
  }

  /** Their default pools are cached ones, whose threads have no names of their own. */
  private static boolean isIdleForAsynchronousChannels(Thread thread, StackTraceElement[] stack) {
    return thread.isDaemon()
        && thread.getName().matches("Thread-\\d+")
        && Arrays.stream(stack)
            .anyMatch(
                frame ->
                    frame.getClassName().equals("java.util.concurrent.SynchronousQueue")
                        && frame.getMethodName().equals("poll"));
  }
}
