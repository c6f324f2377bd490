package dev.mortise.plugin;

import dev.mortise.CompositionException;
import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.archive.ResourceUrls;
import dev.mortise.internal.change.Participant;
import dev.mortise.internal.change.Turn;
import dev.mortise.internal.change.TurnQueue;
import dev.mortise.internal.concurrent.SlowTasks;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.watch.FolderWatcher;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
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
  final ActivePlugins active;

  private final CatalogOptions options;
  private final TurnQueue turns;
  private final PrivateFolder copies;
  private final FolderContents contents;
  private final Deployer deployer;

  private final @Nullable RememberedState remembered;
  private final AtomicInteger containers = new AtomicInteger();
  private volatile Status status = Status.NONE;
  private volatile boolean skippedLook;
  private volatile boolean settingsUnsettled;
  private volatile boolean closed;

  /** Whether the folders may hold changes that have been neither applied nor refused. */
  private boolean unfinished;

  /** Whether a container has had the plug-ins, and whether the first is just about to. */
  private volatile boolean judged;

  private boolean awaitingJudgement;

  /** The settings without effect that have been logged. */
  private Set<String> unreadSettings = Set.of();

  /** Made for the first listener, as most hosts have none. */
  private volatile @Nullable PluginEvents events;

  Directory(CatalogOptions options) {
    this.options = options;
    active = new ActivePlugins(options);
    turns = active.state.turns;
    copies = new PrivateFolder(options.workFolder());
    contents = new FolderContents(options, copies);
    deployer = new Deployer(options, contents, active, this);

    Path stateFolder = options.stateFolder();
    remembered =
        stateFolder == null
            ? null
            : new RememberedState(stateFolder, options, contents, deployer.choice);
  }

  void start() {
    try (Turn turn = takeTurn()) {
      copies.clearAbandoned();
      contents.read(ReadTrigger.START, Set.of());
      if (remembered != null) {
        remembered.recall(copies);
      }
      deploy(ReadTrigger.START, turn);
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
    if (turns.isHeld() && !contents.seemsChanged() && !SettingsEdits.exist(active)) {
      skippedLook = true;
    } else {
      Set<Path> paths = skippedLook ? Set.of() : cued;
      skippedLook = false;
      update(ReadTrigger.WATCH, paths);
    }
  }

  @Override
  public boolean isUnsettled() {
    return skippedLook || contents.isUnsettled() || settingsUnsettled;
  }

  private void update(ReadTrigger trigger, Set<Path> cued) {
    try (Turn turn = takeTurn()) {
      if (closed) {
        return;
      }
      copies.restoreLost();
      boolean asked = trigger == ReadTrigger.REFRESH;
      if (asked) {
        deployer.liftRefusals(Refusal.Retry.AT_REFRESH, null);
      }
      unfinished |=
          contents.read(trigger, cued)
              || deployer.hasRefusals()
              || (asked && remembered != null && remembered.isUnsaved());
      deploy(trigger, turn);
    }
  }

  void setEnabled(String id, boolean enabled) {
    try (Turn turn = takeTurn()) {
      checkOpen();
      Set<String> known = status.ids();
      if (!known.contains(id) && !deployer.choice.disabled.contains(id)) {
        throw new IllegalArgumentException(
            "There is no plug-in \"" + id + "\"; there are " + known);
      }
      if (enabled) {
        deployer.choice.disabled.remove(id);
        deployer.liftRefusals(Refusal.Retry.AT_ENABLE, id);
      } else {
        deployer.disable(id, turn);
      }
      if (remembered != null) {
        remembered.setDisabled(id, !enabled);
      }
      deployer.liftRefusals(Refusal.Retry.AFTER_A_PAUSE, null);
      unfinished = true;
      deploy(ReadTrigger.WATCH, turn);
    }
  }

  private Turn takeTurn() {
    if (turns.isBeingChangedByCaller()) {
      throw new IllegalStateException(
          "A part cannot change the plug-in folder while it is being built, recomposed or closed for a change to it");
    }
    return new Turn(turns);
  }

  /** Settings come first, as an update may need the new ones. */
  private void deploy(ReadTrigger trigger, Turn turn) {
    if (awaitingJudgement) {
      return;
    }
    boolean filesDiffer = unfinished || trigger == ReadTrigger.START;
    try {
      if (trigger != ReadTrigger.START) {
        settingsUnsettled = !new SettingsEdits(active, this).apply(trigger, turn);
      }
      if (filesDiffer) {
        deployer.deploy(turn);
        unfinished = false;
      }
    } catch (ChangeRefusedException turnLost) {
      // Whoever took the turn has recorded why.
    } finally {
      if (turn.isHeld() && (filesDiffer || !status.isOf(active.byId()))) {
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
    logUnreadSettings();
    if (remembered != null && !closed) {
      remembered.store(active.byId(), judged && containers.get() > 0);
    }
    PluginEvents listening = events;
    if (listening != null) {
      listening.record(before, status, turn);
    }
  }

  private void logUnreadSettings() {
    if (!options.settings().isEmpty()
        || !options.exclusive().isEmpty()
        || Files.isDirectory(options.data().root())) {
      Set<String> before = unreadSettings;
      unreadSettings = new HashSet<>();
      for (Problem problem : UnreadSettings.of(options, status)) {
        if (unreadSettings.add(problem.toString()) && !before.contains(problem.toString())) {
          Log.problem(problem);
        }
      }
    }
  }

  synchronized AutoCloseable onPluginEvent(Consumer<PluginEvent> listener) {
    PluginEvents listening = events != null ? events : new PluginEvents();
    events = listening;
    return listening.subscribe(listener);
  }

  Status status() {
    Status recorded = status;
    return recorded.withActive(active.byId());
  }

  Optional<URL> resource(String id, String name) {
    ActivePlugin plugin = active.byId().get(id);
    String entry = name.startsWith("/") ? name.substring(1) : name;
    try {
      Jar jar = plugin == null ? null : plugin.file.archive.jarWith(entry);
      return Optional.ofNullable(jar == null ? null : ResourceUrls.of(jar, entry));
    } catch (IllegalStateException justReplaced) {
      return active.byId().get(id) == plugin ? Optional.empty() : resource(id, name);
    }
  }

  List<Problem> problems() {
    Status current = status();
    List<Problem> problems = current.problems();
    problems.addAll(active.unloader.retained());
    problems.addAll(SlowTasks.of(turns));
    problems.addAll(UnreadSettings.of(options, current));
    if (remembered != null) {
      problems.addAll(remembered.folder.problems());
    }
    return problems;
  }

  AutoCloseable subscribe(Runnable listener) {
    if (!(listener instanceof Participant container)) {
      return active.state.listeners().add(listener);
    }
    if (remembered != null && !judged && !closed) {
      if (container.whenBound(this::judge)) {
        prepareJudgement(remembered);
      } else {
        judged = true;
      }
    }
    AutoCloseable entry = active.state.listeners().add(listener);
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

  /**
   * A version that came while the host was down, or just before it was killed, has never been an
   * update. So the first container is bound to what served last, and is then offered the update.
   */
  private void prepareJudgement(RememberedState state) {
    try (Turn turn = takeTurn()) {
      if (!judged && !awaitingJudgement) {
        awaitingJudgement = true;
        if (state.hasUnjudgedUpdate(active.byId())) {
          deployer.goBackToLastServed(turn);
        }
      }
    }
  }

  private void judge() {
    try (Turn turn = takeTurn()) {
      awaitingJudgement = false;
      // A container that failed to start has judged nothing.
      judged = containers.get() > 0;
      unfinished = true;
      if (!closed) {
        deploy(ReadTrigger.WATCH, turn);
      }
      if (judged && turn.isHeld()) {
        deployer.choice.lastServed.clear();
      }
    }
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
      turn = new Turn(turns);
    } catch (IllegalStateException | CompositionException cannotWait) {
      Threads.start("mortise-change", this::unloadAll);
      return;
    }
    try (turn) {
      active.unloader.close();
      deployer.close(turn);
      contents.close();
      if (remembered != null) {
        remembered.close();
      }
      copies.close();
      status = Status.NONE;
    }
    // The host may go on to close the loader of Mortise's own classes.
    active.unloader.finish();
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The catalog is closed");
    }
  }
}
