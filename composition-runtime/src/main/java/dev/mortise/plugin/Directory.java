package dev.mortise.plugin;

import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.change.Changing;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.change.Participant;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.unloading.Unloader;
import dev.mortise.internal.watch.FolderWatcher;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The inner side of a {@link DirectoryCatalog}: makes one change at a time, and tells of it
 * afterwards.
 */
final class Directory implements FolderWatcher.Looker {
  final Changing<PartList> parts = new Changing<>(PartList.EMPTY);

  final Unloader unloader = new Unloader();

  private final ReentrantLock lock = new ReentrantLock();
  private final PrivateFolder copies;
  private final FolderContents contents;
  private final Deployer deployer;
  private final AtomicInteger containers = new AtomicInteger();
  private volatile Status status = Status.NONE;
  private volatile boolean closed;

  /** Made for the first listener, as most hosts have none. */
  private volatile @Nullable PluginEvents events;

  Directory(Settings settings) {
    copies = new PrivateFolder(settings.workFolder());
    contents = new FolderContents(settings, copies);
    deployer = new Deployer(settings, contents, parts, unloader);
  }

  void start() {
    try {
      copies.clearAbandoned();
      update(ReadTrigger.START, Set.of());
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  void refresh() {
    checkOpen();
    update(ReadTrigger.REFRESH, Set.of());
  }

  @Override
  public void look(Set<Path> cued) {
    update(ReadTrigger.WATCH, cued);
  }

  @Override
  public boolean isUnsettled() {
    enter();
    try {
      return contents.isUnsettled();
    } finally {
      lock.unlock();
    }
  }

  private void update(ReadTrigger trigger, Set<Path> cued) {
    List<Runnable> announcements = new ArrayList<>();
    enter();
    try {
      if (!closed) {
        boolean changed = contents.read(trigger, cued);
        if (changed || trigger == ReadTrigger.START || deployer.hasRefusals()) {
          deploy(trigger == ReadTrigger.REFRESH, announcements);
        }
      }

    } finally {
      lock.unlock();
      announce(announcements);
    }
  }

  void setEnabled(String id, boolean enabled) {
    List<Runnable> announcements = new ArrayList<>();
    enter();
    try {
      checkOpen();
      Set<String> known = status.ids();
      if (!known.contains(id) && !deployer.disabled.contains(id)) {
        throw new IllegalArgumentException(
            "There is no plug-in \"" + id + "\"; there are " + known);
      }
      if (enabled) {
        deployer.disabled.remove(id);
      } else {
        deployer.disable(id, announcements);
      }
      deploy(true, announcements);
    } finally {
      lock.unlock();
      announce(announcements);
    }
  }

  private void enter() {
    if (lock.isHeldByCurrentThread()) {
      throw new IllegalStateException(
          "A part cannot change the plug-in folder while it is being built, recomposed or closed for a change to it");
    }
    lock.lock();
  }

  private void deploy(boolean retryPinned, List<Runnable> announcements) {
    Status before = status;
    try {
      deployer.deploy(retryPinned, announcements);
    } finally {
      status = deployer.status();
    }
    status.logNewSince(before);
    PluginEvents listening = events;
    if (listening != null) {
      listening.record(before, status);
      announcements.add(listening);
    }
  }

  synchronized AutoCloseable onPluginEvent(Consumer<PluginEvent> listener) {
    PluginEvents listening = events != null ? events : new PluginEvents();
    events = listening;
    return listening.listeners.add(listener);
  }

  private static void announce(List<Runnable> announcements) {
    for (Runnable announcement : announcements) {
      Log.runListener(announcement);
    }
  }

  Status status() {
    return status;
  }

  AutoCloseable subscribe(Runnable listener) {
    AutoCloseable entry = parts.listeners().add(listener);
    if (!(listener instanceof Participant)) {
      return entry;
    }
    containers.incrementAndGet();
    AtomicBoolean subscribed = new AtomicBoolean(true);
    return new AutoCloseable() {
      @Override
      public void close() {
        Log.unsubscribe(entry);
        if (subscribed.getAndSet(false) && containers.decrementAndGet() == 0 && closed) {
          unloadAll();
        }
      }
    };
  }

  void close() {
    closed = true;
    if (containers.get() == 0) {
      unloadAll();
    }
  }

  private void unloadAll() {
    lock.lock();
    try {
      unloader.close();
      deployer.close();
      contents.close();
      copies.close();
      status = Status.NONE;
    } finally {
      lock.unlock();
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The catalog is closed");
    }
  }
}
