package dev.mortise.internal.lifetime;

import dev.mortise.Lazy;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.PartRuntime;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Published;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.graph.Wrapper;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Linkage;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A part at run time: its instances, and the calls in it. It outlasts changes that do not restart
 * the part. Once closed it refers to nothing of its plug-in, so a stale {@link Lazy} that still
 * points here keeps no loader.
 */
public final class ManagedPart implements PartRuntime, Linkage.CloseFailures {
  public final ManagedContainer container;
  public final Holds holds = new Holds();

  /** Why the last attempt to start the part failed. */
  public volatile @Nullable Problem failure;

  /** Guarded by this. */
  private Set<String> logged = Set.of();

  /** What closes its instances, once it has left and nothing uses it. Set by the drain. */
  volatile @Nullable Closing closing;

  /** Set while the part is out of service, as an exclusive one is being replaced. */
  volatile @Nullable Suspension suspension;

  private final String name;
  private final Origin origin;
  private volatile @Nullable Published<Binding> binding;
  private volatile @Nullable Linkage linkage;
  private volatile @Nullable Instance shared;
  private volatile @Nullable Stripes<InstanceList> others;
  private volatile @Nullable Wrappers ownWrappers;
  private volatile @Nullable ThreadLocal<boolean[]> entered;
  private volatile boolean shut;
  private volatile boolean stopped;
  private volatile @Nullable Set<HoldingHandle<?>> handles;

  /** Written under the lock: a bit for each export that a running part keeps unwrapped. */
  private volatile int importedBare;

  // Guarded by this.
  private volatile @Nullable Set<Instance> unretained;
  private boolean wasRunning;
  private boolean wasShared;

  ManagedPart(Binding binding, ManagedContainer container) {
    this.container = container;
    this.name = binding.part.name;
    this.origin = binding.part.origin;
    this.binding = new Published<>(binding);
  }

  public static ManagedPart of(Binding binding) {
    return (ManagedPart) binding.runtime();
  }

  public static ManagedPart of(Wrapper wrapper) {
    return (ManagedPart) wrapper.runtime();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Origin origin() {
    return origin;
  }

  @Override
  public long patienceNanos() {
    return container.patienceNanos();
  }

  @Override
  public Subject reportedIn() {
    return container.reportedIn();
  }

  /** Returns the published binding, or the last if the part has left; null once it is closed. */
  public @Nullable Binding bindingIfOpen() {
    Published<Binding> published = binding;
    return published == null ? null : published.get();
  }

  /**
   * Returns the same.
   *
   * @throws Failure if the part is closed
   */
  public Binding binding() {
    Binding current = bindingIfOpen();
    if (current == null) {
      throw Failure.left(this);
    }
    return current;
  }

  public void rebindWith(Publication publication, Binding next) {
    Published<Binding> published = binding;
    if (published != null) {
      publication.stage(published, next);
    }
  }

  public Linkage linkage(Part part) {
    Linkage known = linkage;
    if (known == null) {
      known = new Linkage(part);
      linkage = shut ? null : known;
    }
    return known;
  }

  /**
   * Returns the wrappers that calls to this part pass. A part that is arriving or has left has
   * those of the state that it belongs to, and every guard that is published besides.
   */
  public Wrappers wrappers() {
    // Read before, as an arrival clears them once it is published, and after, as leaving sets them.
    Wrappers own = ownWrappers;
    Wrappers published = container.wrappers();
    own = own != null ? own : ownWrappers;
    Binding current = own == null ? null : bindingIfOpen();
    return own == null || current == null ? published : own.withGuardsOf(published, current.part);
  }

  /** Sets the wrappers for the time in which the part is not in its container's published state. */
  public void setOwnWrappers(@Nullable Wrappers wrappers) {
    ownWrappers = wrappers;
  }

  /**
   * Returns one flag, which says whether this thread is in the code of this interceptor or
   * decorator. It is an array because that keeps no class loaded in a pooled thread.
   */
  public boolean[] enteredFlag() {
    ThreadLocal<boolean[]> flags = entered;
    return (flags != null ? flags : makeEnteredFlags()).get();
  }

  private synchronized ThreadLocal<boolean[]> makeEnteredFlags() {
    if (entered == null) {
      entered = ThreadLocal.withInitial(() -> new boolean[1]);
    }
    return entered;
  }

  /** Returns whether a running part may hold an export that no later interceptor can reach. */
  public boolean isImportedBare(int export) {
    return (importedBare & bitOf(export)) != 0;
  }

  public synchronized void setImportedBare(int export, boolean bare) {
    // The last bit stands for all further exports, so it is never cleared.
    int cleared = export < Integer.SIZE - 1 ? importedBare & ~bitOf(export) : importedBare;
    importedBare = bare ? cleared | bitOf(export) : cleared;
  }

  private static int bitOf(int export) {
    return 1 << Math.min(export, Integer.SIZE - 1);
  }

  /** Returns the shared instance, which may still be starting. */
  public @Nullable Instance shared() {
    return shared;
  }

  /** Returns the shared instance if it has started. */
  public @Nullable Instance started() {
    Instance instance = shared;
    return instance != null && instance.isReady() ? instance : null;
  }

  /**
   * Lists an instance; false if the part is shut, or the instance was to be shared and another is.
   */
  public boolean register(Instance instance, boolean asShared) {
    if (!asShared) {
      Stripes<InstanceList> lists = others;
      lists = lists != null ? lists : makeLists();
      InstanceList own = lists.own();
      return (own != null ? own : lists.offer(new InstanceList())).add(instance);
    }
    synchronized (this) {
      boolean free = !shut && !stopped && shared == null;
      if (free) {
        shared = instance;
      }
      return free;
    }
  }

  private synchronized Stripes<InstanceList> makeLists() {
    if (others == null) {
      others = new Stripes<>();
    }
    return others;
  }

  /** Lists an instance for as long as something else refers to it. */
  public synchronized void registerWeakly(Instance instance) {
    if (unretained == null) {
      unretained = Collections.newSetFromMap(new WeakHashMap<>());
    }
    unretained.add(instance);
  }

  void unregister(Instance instance) {
    InstanceList list = instance.list;
    if (list != null) {
      list.remove(instance);
    }
    if (unretained != null || shared == instance) {
      synchronized (this) {
        if (unretained != null) {
          unretained.remove(instance);
        }
        if (shared == instance) {
          shared = null;
        }
      }
    }
  }

  private List<InstanceList> lists() {
    Stripes<InstanceList> lists = others;
    return lists == null ? List.of() : lists.all();
  }

  private synchronized List<Instance> listed() {
    List<Instance> instances = new ArrayList<>(1);
    for (InstanceList list : lists()) {
      list.addTo(instances);
    }
    if (shared != null) {
      instances.add(shared);
    }
    if (unretained != null) {
      instances.addAll(unretained);
    }
    return instances;
  }

  /**
   * Returns the instances that the container keeps: also those being built, but none on its way
   * out.
   */
  public List<Instance> instances() {
    List<Instance> instances = listed();
    instances.removeIf(Instance::isOnItsWayOut);
    return instances;
  }

  public synchronized boolean isRunning() {
    boolean any = shared != null || (unretained != null && !unretained.isEmpty());
    for (InstanceList list : lists()) {
      any = any || !list.isEmpty();
    }
    return any;
  }

  /** Returns whether it is running, or was until it was stopped for a change. */
  public synchronized boolean isInUse() {
    return wasRunning || isRunning();
  }

  /** Returns the same of its shared instance. */
  public synchronized boolean isSharedInUse() {
    return wasShared || shared != null;
  }

  boolean isStarting() {
    return listed().stream().anyMatch(Instance::isUnfinished);
  }

  /** Returns whether it has no new instances until a change is published or refused. */
  public boolean isStopped() {
    return stopped;
  }

  public boolean isSuspended() {
    return suspension != null;
  }

  /** Refuses new instances for now, and returns those that there are. */
  synchronized List<Instance> stop() {
    stopped = true;
    wasRunning = isInUse();
    wasShared = isSharedInUse();
    return listed();
  }

  void resume() {
    stopped = false;
    holds.reopen();
  }

  /** Returns, once, whether the shared instance was stopped and is to be started again. */
  public synchronized boolean takeRestart() {
    if (holds.isRetired()) {
      return false;
    }
    boolean due = wasShared;
    wasShared = false;
    wasRunning = false;
    return due;
  }

  /**
   * Returns whether a call may go on although its hold came too late, as it is part of one that is
   * being waited for.
   *
   * @param caller the part on whose behalf it is made
   */
  public boolean admitsLate(@Nullable ManagedPart caller) {
    Suspension current = suspension;
    return current != null && current.admits(caller);
  }

  /**
   * Waits while the part is suspended, unless that would deadlock.
   *
   * @return false if it would
   * @throws Failure if the thread is interrupted
   */
  public boolean awaitResumption() {
    Suspension current = suspension;
    return current == null || current.awaitEnd(this);
  }

  /** Returns the {@code hold()}s that are open. */
  Set<HoldingHandle<?>> handles() {
    Set<HoldingHandle<?>> known = handles;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      if (handles == null) {
        handles = ConcurrentHashMap.newKeySet();
      }
      return handles;
    }
  }

  /**
   * Returns whether this thread holds the part, or seems to be in a call to it. Calls keep no
   * record of their threads, so that is told from the stack.
   */
  public boolean isUsedByThisThread() {
    return holds.count() != 0
        && (handles().stream().anyMatch(HoldingHandle::isOfThisThread) || isOnThisStack(true));
  }

  /** Returns whether this thread runs code of the part's class, or of any class of its plug-in. */
  boolean isOnThisStack(boolean wholePlugin) {
    Binding current = bindingIfOpen();
    if (current == null) {
      return false;
    }
    Part part = current.part;
    Predicate<Class<?>> own =
        type ->
            type.getClassLoader() == part.loader
                && ((wholePlugin && part.loader instanceof IsolatedLoader)
                    || type.getName().equals(part.type.name)
                    || type.getName().startsWith(part.type.name + "$"));
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(frames -> frames.map(StackWalker.StackFrame::getDeclaringClass).anyMatch(own));
  }

  /** Returns whether the part is being closed, and has no new instances any more. */
  public boolean isShut() {
    return shut;
  }

  /** Returns whether it, or its whole container, has been closed. */
  public boolean isGone() {
    return binding == null || container.isGone();
  }

  /** Refuses new instances, and returns those that are to be closed. */
  public List<Instance> shut() {
    shut = true;
    List<Instance> instances = listed();
    // One that is still being built finds the part shut, and closes itself.
    instances.removeIf(Instance::isUnfinished);
    return instances;
  }

  /** Lets go of the plug-in, once the instances are closed. */
  void forget() {
    handles = null;
    binding = null;
    ownWrappers = null;
    linkage = null;
    failure = null;
  }

  @Override
  public void closeFailed(String doing, Throwable thrown) {
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    container.reportClosing(
        problem(ProblemCode.CLOSE_FAILED, doing + " threw " + Log.describe(thrown)));
  }

  @Override
  public String toString() {
    return name + " (" + origin + ")";
  }

  /** Logs a warning about the part, unless it has been logged. */
  public void logOnce(ProblemCode code, String message) {
    synchronized (this) {
      if (logged.contains(message)) {
        return;
      }
      logged = new HashSet<>(logged);
      logged.add(message);
    }
    Log.problem(problem(code, message));
  }
}
