package dev.mortise.internal.watch;

import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.logging.Log;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tells when to look at some folders again. An event is only a cue, and the folder is polled as
 * well: network and container mounts send none, and a folder that is deleted takes its watch with
 * it.
 *
 * <p>A look runs plug-in code. If that keeps the thread, a new one takes over the watch.
 */
public final class FolderWatcher implements AutoCloseable {
  /** What to do on a cue. */
  public interface Looker {
    /** Looks at the entries that events named, or at everything if the set is empty. */
    void look(Set<Path> cued);

    /** Returns whether the last look met something unfinished, and so needs another soon. */
    default boolean isUnsettled() {
      return false;
    }
  }

  private static final long QUIET_MILLIS = 4;

  /** Tools often replace a file by deleting it first; that must not look like a removal. */
  private static final long QUIET_AFTER_DELETE_MILLIS = 200;

  private static final long LONGEST_BURST_NANOS = 500_000_000;
  private static final long SOON_NANOS = 250_000_000;

  private final List<Path> folders;
  private final long pollNanos;
  private final Looker looker;
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile Thread thread;
  private boolean looking;
  private volatile @Nullable WatchService service;
  private final Map<Path, WatchKey> keys = new ConcurrentHashMap<>();

  public FolderWatcher(List<Path> folders, Duration pollInterval, Looker looker) {
    this.folders = folders;
    this.pollNanos = Math.min(TimeUnit.NANOSECONDS.convert(pollInterval), Long.MAX_VALUE / 4);
    this.looker = looker;
    synchronized (this) {
      thread = startThread();
    }
  }

  private Thread startThread() {
    return Threads.start(
        "mortise-watcher",
        new Runnable() {
          @Override
          public void run() {
            watch();
          }
        });
  }

  private synchronized void relieve(Thread heldUp) {
    if (thread == heldUp && looking && closed.getCount() > 0) {
      looking = false;
      thread = startThread();
    }
  }

  /** Returns whether this thread still has the watch. */
  private synchronized boolean setLooking(boolean now) {
    boolean own = thread == Thread.currentThread();
    looking = own ? now : looking;
    return own;
  }

  private void watch() {
    Worker worker = Worker.current();
    worker.whenHeldUp = () -> relieve(worker.thread());
    // A thread that takes over looks soon, in case the last look was cut short.

    long nextPoll =
        System.nanoTime() + (keys.isEmpty() ? pollNanos : Math.min(pollNanos, SOON_NANOS));
    try {
      while (closed.getCount() > 0) {
        // Whatever happened before the watch began sent no event.
        Set<Path> cued = register() ? Set.of() : awaitCue(nextPoll - System.nanoTime());
        if (cued.isEmpty()) {
          nextPoll = System.nanoTime() + pollNanos;
        }
        setLooking(true);
        look(cued);
        if (!setLooking(false)) {
          return;
        }
        if (looker.isUnsettled() && nextPoll - System.nanoTime() > SOON_NANOS) {
          nextPoll = System.nanoTime() + SOON_NANOS;
        }
      }
    } catch (ClosedWatchServiceException stopped) {
      // close() was called.
    } finally {
      worker.whenHeldUp = null;
      if (closed.getCount() == 0) {
        closeService();
      }
    }
  }

  private void look(Set<Path> cued) {
    try {
      if (closed.getCount() > 0) {
        looker.look(cued);
      }
    } catch (Throwable e) {
      Log.failure(
          "Looking at " + Origin.of(folders.get(0).toString()) + " failed; it is still watched", e);
    }
    // Plug-in code ran on this thread, and must not end the watch by interrupting it.
    Thread.interrupted();
  }

  /** Returns whether a watch has just begun. */
  private boolean register() {
    boolean begun = false;
    for (Path folder : folders) {
      begun |= register(folder);
    }
    return begun;
  }

  private boolean register(Path folder) {
    WatchKey key = keys.get(folder);
    if ((key != null && key.isValid()) || !Files.isDirectory(folder)) {
      return false;
    }
    try {
      WatchService events = service;
      if (events == null) {
        events = folder.getFileSystem().newWatchService();
        service = events;
      }
      keys.put(
          folder,
          folder.register(
              events,
              StandardWatchEventKinds.ENTRY_CREATE,
              StandardWatchEventKinds.ENTRY_MODIFY,
              StandardWatchEventKinds.ENTRY_DELETE));
      return true;
    } catch (IOException
        | UnsupportedOperationException
        | ProviderMismatchException pollingWillDo) {
      return false;
    }
  }

  private Set<Path> awaitCue(long nanos) {
    WatchService events = service;
    try {
      if (events == null || nanos <= 0) {
        boolean unused = closed.await(nanos, TimeUnit.NANOSECONDS);
        return Set.of();
      }
      return gather(events, events.poll(nanos, TimeUnit.NANOSECONDS));
    } catch (InterruptedException ignored) {
      return Set.of();
    }
  }

  private Set<Path> gather(WatchService events, @Nullable WatchKey first)
      throws InterruptedException {
    Set<Path> cued = new HashSet<>();
    Set<Path> deleted = new HashSet<>();
    boolean everything = false;
    long end = System.nanoTime() + LONGEST_BURST_NANOS;
    for (WatchKey signalled = first; signalled != null; ) {
      for (WatchEvent<?> event : signalled.pollEvents()) {
        if (event.context() instanceof Path name) {
          Path path = ((Path) signalled.watchable()).resolve(name);
          cued.add(path);
          if (event.kind() == StandardWatchEventKinds.ENTRY_DELETE
              && !ScratchFiles.includes(name)) {
            deleted.add(path);
          } else {
            deleted.remove(path);
          }
        } else {
          everything = true;
        }
      }
      everything |= !signalled.reset();
      signalled =
          System.nanoTime() - end > 0
              ? null
              : events.poll(
                  deleted.isEmpty() ? QUIET_MILLIS : QUIET_AFTER_DELETE_MILLIS,
                  TimeUnit.MILLISECONDS);
    }
    return everything ? Set.of() : cued;
  }

  /** Stops watching, and waits a moment for a look that is under way, unless that is the caller. */
  @Override
  public void close() {
    closed.countDown();
    closeService();
    try {
      if (Thread.currentThread() != thread) {
        thread.join(2_000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void closeService() {
    WatchService events = service;
    if (events != null) {
      Log.unsubscribe(events);
    }
  }
}
