package dev.mortise.internal.query;

import dev.mortise.Contract;
import dev.mortise.Live;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Providers;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Published;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.interception.Interception;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedContainer;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A container as its readers know it: one published {@link State} after another. */
public abstract class QueriedContainer extends ManagedContainer {

  /** Made for the first listener, as many hosts have none. */
  private volatile @Nullable LiveListeners listeners;

  /** Made when there may be something to log. */
  private volatile @Nullable ProblemLog problemLog;

  private volatile boolean logsProblems;

  private final Published<State> published;

  /** The published state, one step nearer for readers; null while a change is being published. */
  private volatile @Nullable State shortcut;

  private final Map<Contract<?>, LiveExports<?>> lives = new ConcurrentHashMap<>();
  private volatile boolean closing;

  protected QueriedContainer(Settings settings, Subject tree, Providers providers) {
    super(settings, tree);
    published = new Published<>(emptyState(providers));
  }

  protected final State emptyState(Providers providers) {
    return new State(new Snapshot(this, providers, null), Wrappers.NONE, false);
  }

  public final State publishedState() {
    State current = shortcut;
    return current != null ? current : published.get();
  }

  /** Needs the lock of publication, as does the next. */
  protected final void setState(State next) {
    published.set(next);
    shortcut = next;
  }

  protected final void stageState(Publication publication, State next) {
    shortcut = null;
    publication.stage(published, next);
  }

  /** Has the weak values that were collected taken out, and gives that a moment. */
  protected abstract void dropCollectedValues();

  /** Returns the state to answer from. It stays usable while the container's parts are closed. */
  public final State state() {
    State current = publishedState();
    if (current.hasWeakValues) {
      dropCollectedValues();
      return publishedState();
    }
    return current;
  }

  /** Returns the value of a {@code get} if that takes no activation, else null. */
  public final @Nullable Object quickValue(Object classOrContract) {
    Query query = publishedState().singles.get(classOrContract);
    return query == null ? null : query.quickValue();
  }

  @Override
  public final Snapshot snapshot() {
    return publishedState().snapshot;
  }

  @Override
  public final Wrappers wrappers() {
    return publishedState().wrappers;
  }

  @Override
  public final Object exported(
      Instance instance, int export, Owner importer, @Nullable Wrappers coming) {
    // A host without wrappers never loads the classes for them.
    if (instance.proxies == null
        && instance.part.wrappers().isEmpty()
        && (coming == null || coming.isEmpty())) {
      // Those of a part that is gone are empty too.
      if (instance.part.isGone()) {
        throw Failure.left(instance.part);
      }
      return instance.object();
    }
    return Interception.exported(instance, export, importer, coming);
  }

  @Override
  public final Live<?> newLive(PartImport need, Owner owner, @Nullable Scope scope) {
    return new LiveExports<>(this, need, owner, scope);
  }

  @SuppressWarnings("unchecked") // each view is stored under its own contract
  final <T> Live<T> live(Contract<T> contract) {
    LiveExports<?> live = lives.get(contract);
    if (live == null) {
      PartImport need = Query.Shape.ALL.need(Contracts.keyOf(contract));
      live = new LiveExports<T>(this, need, this, null);
      if (Query.isWorthKeeping(need, snapshot().selectKnown(need))) {
        live = Objects.requireNonNullElse(lives.putIfAbsent(contract, live), live);
      }
      // Its plug-in may have left since.
      if (live.isOfTypeThatHasLeft()) {
        lives.remove(contract);
      }
    }
    return (Live<T>) live;
  }

  final LiveListeners listeners() {
    synchronized (lives) {
      if (listeners == null) {
        listeners = new LiveListeners();
      }
      return listeners;
    }
  }

  private ProblemLog problemLog() {
    synchronized (lives) {
      if (problemLog == null) {
        problemLog = new ProblemLog(this);
      }
      return problemLog;
    }
  }

  /** Logs the problems of the bindings, and from now on each new one. */
  protected final void startLoggingProblems() {
    logsProblems = true;
    boolean possible = problemLog != null;
    for (Binding binding : snapshot().listedBindings()) {
      possible = possible || binding.hasProblems() || binding.canMissExports();
    }
    if (possible) {
      problemLog().run();
    }
  }

  /** Takes note of a query for all exports of a contract, which may miss some. */
  final void noteQuery(PartImport query) {
    ProblemLog log = problemLog();
    if (log.note(query) && logsProblems) {
      log.logMissesOf(query);
    }
  }

  /** Returns the exports that imports and queries miss by a hair. */
  final List<Problem> missedExports(Snapshot snapshot) {
    return problemLog().misses(snapshot);
  }

  /** Returns what logs the problems that a change has brought; null if it can have brought none. */
  private @Nullable Runnable loggingOf(Rebinding rebinding) {
    List<Binding> arrived = new ArrayList<>();
    boolean any = false;
    for (Rebinding.Step step : rebinding.steps) {
      Binding before = step.before();
      Binding after = step.after();
      Binding either = Objects.requireNonNull(after != null ? after : before);
      boolean comesOrGoes = before == null || after == null;
      if (either.hasProblems()
          || (before != null && before.hasProblems())
          || (comesOrGoes && either.canMissExports())) {
        return problemLog();
      }
      // The objects of a batch come and go often, and are rarely what an import misses.
      any |= comesOrGoes && !either.part.batch;
      if (before == null) {
        arrived.add(either);
      }
    }
    ProblemLog log = problemLog;
    if (log != null && !any && !arrived.isEmpty()) {
      log.hasUnseenParts = true;
    }
    return any && log != null ? () -> log.runFor(arrived) : null;
  }

  /** Takes in a published change, and returns the listeners that it concerns. */
  public final List<Runnable> afterChange(Rebinding rebinding) {
    synchronized (Publication.LOCK) {
      shortcut = published.get();
    }
    lives.values().removeIf(LiveExports::isOfTypeThatHasLeft);
    ProblemLog log = problemLog;
    if (log != null) {
      log.forgetQueriesOfLeftTypes();
    }
    List<Runnable> due = new ArrayList<>(1);
    Runnable logging = logsProblems ? loggingOf(rebinding) : null;
    if (logging != null) {
      due.add(logging);
    }
    LiveListeners known = listeners;
    if (known != null) {
      due.addAll(known.due(rebinding));
    }
    return due;
  }

  /** Returns whether {@code close()} has been called. */
  public final boolean isClosing() {
    return closing;
  }

  public final void checkOpen() {
    if (closing) {
      throw new IllegalStateException("The container is closed");
    }
  }

  /** Refuses all queries but those of its own parts. Needs the lock of publication. */
  protected final void stopAnswering() {
    closing = true;
    forgetCachedObjects();
  }

  /** Has all queries answered anew. Needs the lock of publication. */
  public final void forgetCachedObjects() {
    State last = publishedState();
    setState(new State(last.snapshot, last.wrappers, last.hasWeakValues && !closing));
  }

  @Override
  protected void onClosed() {
    super.onClosed();
    lives.clear();
    problemLog = null;
    listeners = null;
  }
}
