package dev.mortise.internal.loading;

import dev.mortise.report.Origin;
import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Lets go of the loaders of plug-ins that have left, and watches them weakly until they are
 * collected.
 */
public final class Unloader {
  /**
   * A loader that has left but has not been collected.
   *
   * @param threads the names of the live threads that belong to it
   * @param survivedCollection whether it outlived a collection that the host asked for
   */
  public record Survivor(Origin origin, List<String> threads, boolean survivedCollection) {}

  private final Set<Retired> retired = ConcurrentHashMap.newKeySet();

  /** Weak, so that the cleaner's thread ends when there is nothing left to clean. */
  private WeakReference<@Nullable Cleaner> cleaner = new WeakReference<>(null);

  private volatile boolean closed;

  /**
   * Runs once the plug-in's parts are closed. Old code may still run, so its copy stays until it
   * cannot.
   */
  void unload(PluginClassLoader loader) {
    JdkCaches.release(loader);
    Retired entry = new Retired(loader);
    retired.add(entry);
    if (closed) {
      loader.archive.close();
    } else {
      cleaner().register(loader, entry);
    }
  }

  private synchronized Cleaner cleaner() {
    Cleaner current = cleaner.get();
    if (current == null) {
      current = Cleaner.create();
      cleaner = new WeakReference<>(current);
    }
    return current;
  }

  /** Closes the copies of all retired loaders now, and of later ones as they retire. */
  public void close() {
    closed = true;
    for (Retired entry : retired) {
      entry.archive.close();
    }
  }

  /** Asks for collections until no retired loader is left or the time is up. */
  public void collect(Duration patience) throws InterruptedException {
    long start = System.nanoTime();
    List<Retired> before = List.copyOf(retired);
    do {
      System.gc();
      if (before.stream().allMatch(entry -> entry.loader.refersTo(null))) {
        return;
      }
      // Some references go only after a finalizer or a cleaner has run.
      TimeUnit.MILLISECONDS.sleep(20);
    } while (System.nanoTime() - start < TimeUnit.NANOSECONDS.convert(patience));
    before.forEach(entry -> entry.survivedCollection = true);
  }

  public List<Survivor> survivors() {
    List<Survivor> survivors = new ArrayList<>();
    Map<Thread, StackTraceElement[]> threads =
        retired.isEmpty() ? Map.of() : Thread.getAllStackTraces();
    for (Retired entry : retired) {
      ClassLoader loader = entry.loader.get();
      if (loader != null) {
        List<String> names =
            threads.entrySet().stream()
                .filter(thread -> belongs(thread.getKey(), thread.getValue(), loader))
                .map(thread -> thread.getKey().getName())
                .sorted()
                .toList();
        survivors.add(new Survivor(entry.origin, names, entry.survivedCollection));
      }
    }
    survivors.sort(Comparator.comparing(survivor -> survivor.origin().location()));
    return survivors;
  }

  private static boolean belongs(Thread thread, StackTraceElement[] stack, ClassLoader loader) {
    return thread.getContextClassLoader() == loader
        || thread.getClass().getClassLoader() == loader
        || Arrays.stream(stack)
            .anyMatch(frame -> loader.getName().equals(frame.getClassLoaderName()));
  }

  private final class Retired implements Runnable {
    final WeakReference<ClassLoader> loader;
    final Origin origin;
    final PluginArchive archive;
    volatile boolean survivedCollection;

    Retired(PluginClassLoader loader) {
      this.loader = new WeakReference<>(loader);
      this.origin = loader.origin();
      this.archive = loader.archive;
    }

    @Override
    public void run() {
      retired.remove(this);
      archive.release();
    }
  }
}
