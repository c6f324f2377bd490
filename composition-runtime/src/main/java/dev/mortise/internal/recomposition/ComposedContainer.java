package dev.mortise.internal.recomposition;

import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Providers;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Published;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.lifetime.Closing;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.query.QueriedContainer;
import dev.mortise.internal.query.Reports;
import dev.mortise.internal.query.State;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The inner side of one container: its sources and relatives, its start and its end. */
public final class ComposedContainer extends QueriedContainer {
  /** After so many changes have overtaken its first binding, a container takes a turn for that. */
  private static final int MOST_TRIES_WITHOUT_TURN = 2;

  final ContainerTree tree;
  final @Nullable ComposedContainer parentContainer;
  final List<Catalog> catalogs;
  final boolean defersEagerParts;

  /** Children join under the lock of publication, and stay until they are gone. */
  final List<ComposedContainer> children = new CopyOnWriteArrayList<>();

  private final Providers providers;
  private final Published<Sources> sources = new Published<>(Sources.NONE);
  private final List<AutoCloseable> subscriptions = new ArrayList<>();
  private volatile boolean started;
  private volatile boolean eagerPartsStarted;

  /** Guarded by itself: what catalogs want done once the parts are bound. */
  private final List<Runnable> whenBound = new ArrayList<>(0);

  private ComposedContainer(
      ContainerTree tree,
      @Nullable ComposedContainer parent,
      List<Catalog> catalogs,
      Providers providers,
      Settings settings,
      boolean defersEagerParts) {
    super(settings, tree, providers);
    this.defersEagerParts = defersEagerParts;
    this.tree = tree;
    this.parentContainer = parent;
    this.catalogs = catalogs;
    this.providers = providers;
  }

  /** Binds the parts of a new container. */
  public static ComposedContainer start(
      @Nullable ComposedContainer parent,
      List<Catalog> catalogs,
      Providers providers,
      List<Part> scopeValues,
      Settings settings,
      boolean defersEagerParts) {
    ContainerTree tree = parent == null ? new ContainerTree() : parent.tree;
    ComposedContainer container =
        new ComposedContainer(tree, parent, catalogs, providers, settings, defersEagerParts);
    try {
      container.start(scopeValues);
      return container;
    } catch (RuntimeException | Error e) {
      container.shutDown();
      container.runStepsWhenBound();
      throw e;
    }
  }

  private void start(List<Part> scopeValues) {
    // Listening comes first, so that no change falls between reading and listening.
    for (int i = 0; i < catalogs.size(); i++) {
      subscriptions.add(catalogs.get(i).onChange(SourceListener.ofCatalog(this, i)));
    }
    for (ExportProvider provider : providers.all()) {
      subscriptions.add(provider.onChange(SourceListener.ofProvider(this)));
    }
    for (int tries = 1; !started; tries++) {
      boolean inTurn =
          tries > MOST_TRIES_WITHOUT_TURN
              && tree.take(null, Claim.Cost.NONE, Claim.MOMENT_NANOS) == Claim.Outcome.DONE;
      try {
        tryToJoin(scopeValues);
      } finally {
        if (inTurn) {
          tree.handOver();
        }
      }
    }
    runStepsWhenBound();

    if (!defersEagerParts) {
      startEagerParts();
    }
  }

  boolean whenBound(Runnable step) {
    synchronized (whenBound) {
      return !started && whenBound.add(step);
    }
  }

  private void runStepsWhenBound() {
    while (true) {
      Runnable step;
      synchronized (whenBound) {
        if (whenBound.isEmpty()) {
          return;
        }
        step = whenBound.remove(0);
      }
      step.run();
    }
  }

  /** Starts the eager parts. From now on, each change starts those that it brings. */
  public void startEagerParts() {
    if (isStrict() && !eagerPartsStarted) {
      Reports.requireNoErrors(report());
    }
    synchronized (Publication.LOCK) {
      checkOpen();
      eagerPartsStarted = true;
    }
    startLoggingProblems();
    List<Binding> eager = snapshot().eagerBindings();
    if (!eager.isEmpty()) {
      EagerParts.startAll(this, eager);
    }
  }

  boolean hasStartedEagerParts() {
    return eagerPartsStarted;
  }

  /**
   * Binds the parts, and takes part in changes from then on; unless one is published meanwhile. So
   * a new container never waits for the constructors of a change, which takes it in after them.
   */
  private void tryToJoin(List<Part> scopeValues) {
    Claim finishing = tree.finishing;
    if (finishing != null) {
      finishing.await(null, Claim.Cost.NONE, Claim.MOMENT_NANOS);
    }
    long revision;
    synchronized (Publication.LOCK) {
      revision = tree.revision();
    }
    ChangeView change = parentContainer == null ? null : ChangeView.current(tree);
    State inherited =
        parentContainer == null
            ? null
            : change == null ? parentContainer.publishedState() : change.stateOf(parentContainer);
    Sources.Update update = Sources.first(catalogs, scopeValues);
    Snapshot empty = new Snapshot(this, providers, inherited == null ? null : inherited.snapshot);
    Snapshot first =
        new Rebinding(
                empty, null, update.removed, update.added, Rebinding.Extent.AFFECTED, Set.of())
            .after;
    State firstState =
        new State(first, Wrappers.of(first), inherited != null && inherited.hasWeakValues);
    synchronized (Publication.LOCK) {
      if (parentContainer != null) {
        parentContainer.checkOpen();
      }
      if (tree.revision() == revision
          && (tree.finishing == null || tree.finishing == finishing)
          && (change == null || change.admit(this))) {
        sources.set(update.sources);
        setState(firstState);
        started = true;
        if (parentContainer != null) {
          parentContainer.children.add(this);
        }
      }
    }
  }

  Sources sources() {
    return sources.get();
  }

  /** Needs the lock of publication. */
  void stage(Publication publication, State nextState, Sources nextSources) {
    if (!isGone()) {
      stageState(publication, nextState);
      publication.stage(sources, nextSources);
    }
  }

  /** Returns whether the container has its say in changes. */
  boolean isRunning() {
    return started && !isClosing();
  }

  public void compose(Batch batch) {
    checkOpen();
    SourceListener.ofBatch(this, batch).run();
  }

  public CompositionReport report() {
    State current;
    Sources read;
    state();
    synchronized (Publication.LOCK) {
      checkOpen();
      current = publishedState();
      read = sources.get();
    }
    List<Problem> problems = new ArrayList<>();
    for (Catalog catalog : catalogs) {
      problems.addAll(catalog.problems());
    }
    problems.addAll(read.overlayProblems());
    return Reports.of(this, current, problems);
  }

  @Override
  protected void dropCollectedValues() {
    for (ComposedContainer each = this; each != null; each = each.parentContainer) {
      WeakValueRemoval removal = each.sources().removalOfCollectedValues(each);
      if (removal != null) {
        removal.awaitBriefly();
      }
    }
  }

  /**
   * Closes the descendants and then this container, and waits for that, whoever does it. It takes
   * no turn: a change that is being prepared finds the container closed.
   */
  public void shutDown() {
    beginShutdown().await(Claim.FOREVER);
  }

  private Closing beginShutdown() {
    List<ComposedContainer> all = stop();
    List<Closing> draining = tree.expireDrain(all);
    Closing closing = new Closing(all);
    return draining.isEmpty() ? closing.start() : closing.startAfter(draining);
  }

  /** Ends all queries, and returns the descendants and this container in the order of closing. */
  List<ComposedContainer> stop() {
    List<ComposedContainer> all = new ArrayList<>();
    synchronized (Publication.LOCK) {
      stop(all);
    }
    Collections.reverse(all);
    return all;
  }

  private void stop(List<ComposedContainer> parentsFirst) {
    parentsFirst.add(this);
    if (!isClosing()) {
      stopAnswering();
    }
    for (ComposedContainer child : children) {
      child.stop(parentsFirst);
    }
  }

  @Override
  protected void onClosed() {
    synchronized (Publication.LOCK) {
      super.onClosed();
      setState(emptyState(providers));
      sources.set(Sources.NONE);
    }
    // Last, as a closed plug-in catalog frees its loaders when its last container leaves.
    for (AutoCloseable subscription : subscriptions) {
      Log.unsubscribe(subscription);
    }
    if (parentContainer != null) {
      parentContainer.children.remove(this);
    }
  }

  /** Returns the parts that have left, or are to be restarted, and are not closed yet. */
  public List<String> drainingParts() {
    List<ManagedPart> parts = new ArrayList<>(tree.drainingParts());
    for (Binding binding : publishedState().snapshot.bindings()) {
      if (binding.hasRuntime() && ManagedPart.of(binding).isSuspended()) {
        parts.add(ManagedPart.of(binding));
      }
    }
    return parts.stream()
        .filter(part -> part.container == this && part.isRunning())
        .map(part -> part.binding().part.toString())
        .distinct()
        .toList();
  }
}
