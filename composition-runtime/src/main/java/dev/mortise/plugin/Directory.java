package dev.mortise.plugin;

import dev.mortise.CompositionException;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.change.Changing;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.change.Participant;
import dev.mortise.internal.change.Turn;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.unloading.Unloader;
import dev.mortise.internal.watch.FolderWatcher;
import dev.mortise.report.ChangeRefusedException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The inner side of a {@link DirectoryCatalog}: makes one change at a time, and tells of it
 * afterwards.
 */
final class Directory implements FolderWatcher.Looker, Consumer<Turn> {
  final Changing<PartList> parts;

  final Unloader unloader = new Unloader();

  private final PrivateFolder copies;
  private final FolderContents contents;
  private final Deployer deployer;
  private final AtomicInteger containers = new AtomicInteger();
  private volatile boolean skippedLook;
  private volatile Status status = Status.NONE;
  private volatile boolean closed;

  /** Whether the folder may hold changes that have been neither applied nor refused. */
  private volatile boolean unfinished;

  /** Made for the first listener, as most hosts have none. */
  private volatile @Nullable PluginEvents events;

  Directory(Settings settings) {
    parts = new Changing<>(settings.folder().toString(), PartList.EMPTY);
    copies = new PrivateFolder(settings.workFolder());
    contents = new FolderContents(settings, copies);
    deployer = new Deployer(settings, contents, parts, unloader, this);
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
    // A mere look must not cost a slow constructor its turn.
    if (parts.turns.isHeld() && !contents.seemsChanged()) {
      skippedLook = true;
    } else {
      Set<Path> paths = skippedLook ? Set.of() : cued;
      skippedLook = false;
      update(ReadTrigger.WATCH, paths);
    }
  }

  @Override
  public boolean isUnsettled() {
    return skippedLook || contents.isUnsettled();
  }

  private void update(ReadTrigger trigger, Set<Path> cued) {
    try (Turn turn = takeTurn()) {
      if (!closed && (contents.read(trigger, cued) || unfinished || deployer.hasRefusals())) {
        deploy(trigger == ReadTrigger.REFRESH, turn);
      }
    }
  }

  void setEnabled(String id, boolean enabled) {
    try (Turn turn = takeTurn()) {
      checkOpen();
      Set<String> known = status.ids();
      if (!known.contains(id) && !deployer.disabled.contains(id)) {
        throw new IllegalArgumentException(
            "There is no plug-in \"" + id + "\"; there are " + known);
      }
      if (enabled) {
        deployer.disabled.remove(id);
      } else {
        deployer.disable(id, turn);
      }
      deploy(true, turn);
    }
  }

  private Turn takeTurn() {
    if (parts.turns.isBeingChangedByCaller()) {
      throw new IllegalStateException(
          "A part cannot change the plug-in folder while it is being built, recomposed or closed for a change to it");
    }
    return new Turn(parts.turns);
  }

  private void deploy(boolean retryPinned, Turn turn) {
    unfinished = true;
    try {
      deployer.deploy(retryPinned, turn);
      unfinished = false;
    } catch (ChangeRefusedException turnLost) {
      // Whoever took the turn has recorded why.
    } finally {
      if (turn.isHeld()) {
        accept(turn);
      }
    }
  }

  /** Records the outcome of a turn, which is about to end. */
  @Override
  public void accept(Turn turn) {
    Status before = status;
    status = deployer.status();
    status.logNewSince(before);
    PluginEvents listening = events;
    if (listening != null) {
      listening.record(before, status, turn);
    }
  }

  synchronized AutoCloseable onPluginEvent(Consumer<PluginEvent> listener) {
    PluginEvents listening = events != null ? events : new PluginEvents();
    events = listening;
    return listening.subscribe(listener);
  }

  Status status() {
    Status recorded = status;
    return recorded.withActive(deployer.active.byId());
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
    Turn turn;
    try {
      turn = new Turn(parts.turns);
    } catch (IllegalStateException | CompositionException cannotWait) {
      Threads.start("mortise-change", this::unloadAll);
      return;
    }
    try (turn) {
      unloader.close();
      deployer.close(turn);
      contents.close();
      copies.close();
      status = Status.NONE;
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The catalog is closed");
    }
  }
}
