package dev.mortise.internal.unloading;

import dev.mortise.definition.PartHolder;
import dev.mortise.internal.archive.NativeLibraries;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.classloading.Host;
import dev.mortise.internal.classloading.JdkUse;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets go of the loaders of plug-ins that have left, and watches them weakly until they are
 * collected.
 */
public final class Unloader implements Consumer<PluginClassLoader> {

  private static final int MOST_NAMED = 20;

  private final Subject catalog;
  private final Set<Retired> retired = ConcurrentHashMap.newKeySet();

  /** Made for the first plug-in that leaves. */
  private volatile @Nullable ThreadSearch search;

  /** Weak, so that the cleaner's thread ends when there is nothing left to clean. */
  private WeakReference<@Nullable Cleaner> cleaner = new WeakReference<>(null);

  private volatile boolean closed;

  /** Creates an unloader whose delays belong in a catalog's report. */
  public Unloader(Subject catalog) {
    this.catalog = catalog;
  }

  /**
   * Runs once the plug-in's parts are closed. Old code may still run, so its copy stays until it
   * cannot.
   */
  @Override
  public void accept(PluginClassLoader loader) {
    boolean hasRun = !loader.defined.isEmpty();
    if (hasRun) {
      JdkUse used = loader.jdk;
      if (used != null && used.mayHaveRegistered()) {
        new Registrations(loader, used, catalog).takeBack();
      }
      JdkCaches.release(loader);
      tellHolders(loader);
    }
    Retired entry = new Retired(loader);
    if (hasRun && !closed && Host.opensJavaLang()) {
      // A shutdown hook must be gone before the JVM can end.
      search().now(List.of(entry.loader), true);
    } else if (hasRun) {
      search().later(entry.loader);
    }
    retired.add(entry);
    if (closed) {
      entry.close();
    } else {
      cleaner().register(loader, entry);
    }
  }

  private static void tellHolders(PluginClassLoader loader) {
    for (PartHolder holder : loader.holders) {
      try {
        holder.forget(loader);
      } catch (RuntimeException | LinkageError e) {
        JdkCaches.failed(loader, e);
      }
    }
  }

  private synchronized ThreadSearch search() {
    if (search == null) {
      search = new ThreadSearch(catalog);
    }
    return search;
  }

  /** Does now what has been put off, as far as that takes only a moment. */
  public void finish() {
    ThreadSearch begun = search;
    if (begun != null) {
      begun.finish();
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
      entry.close();
    }
  }

  /** Asks for collections until no retired loader is left or the time is up. */
  public void collect(Duration patience) throws InterruptedException {
    long start = System.nanoTime();
    List<Retired> left = new ArrayList<>(retired);
    if (!left.isEmpty()) {
      // Old code that was still running when a plug-in left may have ended since.
      left.forEach(Retired::tellHoldersAgain);
      // Shutdown hooks stay when the catalog closes, as the JVM is likely to end and run them.
      search().now(left.stream().map(entry -> entry.loader).toList(), !closed);
    }
    while (true) {
      System.gc();
      left.removeIf(Retired::releaseIfCollected);
      if (left.isEmpty() || System.nanoTime() - start >= TimeUnit.NANOSECONDS.convert(patience)) {
        break;
      }
      // Some references go only after a finalizer or a cleaner has run.
      TimeUnit.MILLISECONDS.sleep(20);
    }
    Map<String, Set<String>> virtual =
        left.isEmpty() || closed || !PluginThreads.MAY_BE_VIRTUAL
            ? Map.of()
            : PluginThreads.virtualThreadsOf(
                left.stream().map(entry -> entry.name).collect(Collectors.toSet()),
                left.get(0).archive.folder);
    for (Retired entry : left) {
      entry.virtualThreads = virtual.getOrDefault(entry.name, Set.of());
      entry.survivedCollection = true;
    }
  }

  public int uncollected() {
    return (int) retired.stream().filter(entry -> !entry.loader.refersTo(null)).count();
  }

  /** Returns the loaders that are known to be retained, not merely waiting for a collection. */
  public List<Problem> retained() {
    if (retired.isEmpty()) {
      return List.of();
    }
    List<Problem> problems = new ArrayList<>();
    Map<Thread, StackTraceElement[]> threads = Thread.getAllStackTraces();
    for (Retired entry : retired) {
      ClassLoader loader = entry.loader.get();
      if (loader != null) {
        boolean pending = search().isPending(entry.loader);
        List<String> names =
            Stream.concat(
                    threads.entrySet().stream()
                        .filter(
                            thread ->
                                !(pending && JdkThreads.wouldRelease(thread.getKey(), loader))
                                    && PluginThreads.belongs(
                                        thread.getKey(), thread.getValue(), loader))
                        .map(thread -> thread.getKey().getName()),
                    entry.virtualThreads.stream())
                .sorted()
                .toList();
        if (entry.survivedCollection || !names.isEmpty()) {
          problems.add(stillLoaded(entry.origin, names));
        }
      }
    }
    problems.sort(Comparator.comparing(Problem::subject));
    return List.copyOf(problems);
  }

  private static Problem stillLoaded(Origin origin, List<String> threads) {
    boolean allOurs = threads.stream().allMatch(name -> name.startsWith("mortise-"));
    String reason =
        threads.isEmpty()
            ? (PluginThreads.MAY_BE_VIRTUAL
                    ? "No platform thread belongs to it, though a virtual one may."
                    : "No thread belongs to it.")
                + " Leaks.explain, of the artifact composition-leaks, names what holds it."
            : allOurs
                ? "Its code has not returned on " + String.join(", ", new TreeSet<>(threads)) + "."
                : "These threads belong to it: "
                    + String.join(", ", threads.subList(0, Math.min(MOST_NAMED, threads.size())))
                    + (threads.size() > MOST_NAMED
                        ? " and " + (threads.size() - MOST_NAMED) + " more"
                        : "")
                    + ". Stop them when its parts are closed.";
    return Problem.builder(
            ProblemCode.LOADER_RETAINED,
            origin.location(),
            "It has left, but is still loaded. " + reason)
        .origin(origin)
        .build();
  }

  /** The module composition-leaks finds these, and their fields, in a heap dump by name. */
  private final class Retired implements Runnable {
    final WeakReference<PluginClassLoader> loader;
    final String name;
    final Origin origin;
    final PluginArchive archive;
    final @Nullable NativeLibraries natives;

    volatile Set<String> virtualThreads = Set.of();

    volatile boolean survivedCollection;

    Retired(PluginClassLoader loader) {
      this.loader = new WeakReference<>(loader);
      this.name = loader.getName();
      this.origin = loader.origin();
      this.archive = loader.archive;
      this.natives = loader.natives();
    }

    void tellHoldersAgain() {
      PluginClassLoader alive = loader.get();
      if (alive != null) {
        tellHolders(alive);
      }
    }

    void close() {
      deleteNatives();
      archive.close();
    }

    private void deleteNatives() {
      if (natives != null) {
        natives.delete();
      }
    }

    boolean releaseIfCollected() {
      boolean collected = loader.refersTo(null);
      if (collected) {
        run();
      }
      return collected;
    }

    @Override
    public synchronized void run() {
      if (retired.contains(this)) {
        deleteNatives();
        archive.release();
        retired.remove(this);
      }
    }
  }
}
