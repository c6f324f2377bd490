package dev.mortise.internal.lifetime;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.SlowTasks;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.concurrent.Worker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Closes some owners with all that they own, one thing at a time and without recursion.
 *
 * <p>A scope or a handle is closed by its user's thread, to which a transaction may be bound. In
 * all other cases a part's code runs on a thread of Mortise's. If it does not return within the
 * limit, that thread is left to it, and another closes the rest.
 */
public final class Closing extends Claim implements Runnable {
  /** How long a caller waits for what it has made due, so that a quick close is over on return. */
  public static final long BRIEF_NANOS = MOMENT_NANOS / 4;

  private static final long GLANCE_NANOS = 5_000_000;

  private enum Stage {
    SHUT,
    CLOSE,
    END
  }

  /** An entry of the stack of what is left to do. */
  private static final class Step {
    final Owner owner;
    final Stage stage;
    final @Nullable Step next;

    Step(Owner owner, Stage stage, @Nullable Step next) {
      this.owner = owner;
      this.stage = stage;
      this.next = next;
    }
  }

  /** Where the steps are taken. */
  private enum Mode {
    CALLER,
    /** On the caller's thread, as long as nothing can block. */
    CALLER_AT_FIRST,
    BACKGROUND
  }

  private final boolean onUsersThread;
  private @Nullable Step steps;
  private List<Closing> earlier = List.of();

  /** Guarded by this: the part's code that a background thread is in. */
  private @Nullable Task timed;

  private @Nullable Subject changing;
  private volatile @Nullable Subject subject;

  /** Prepares to close owners in the order of a list, for the caller to {@link #start()}. */
  public Closing(List<? extends Owner> owners) {
    super(Worker.STARTING);
    onUsersThread = false;
    push(owners);
  }

  private Closing(Owner owner, Worker worker) {
    super(worker);
    onUsersThread = true;
    steps = new Step(owner, Stage.SHUT, null);
  }

  static void onThisThread(Owner owner) {
    Worker worker = Worker.current();
    new Closing(owner, worker).takeSteps(worker, Mode.CALLER);
  }

  public static Closing start(List<? extends Owner> owners) {
    return new Closing(owners).start();
  }

  /** Begins at once, and goes on in the background from the first thing that could block. */
  public Closing start() {
    Worker worker = Worker.current();
    changing = worker.changing;
    adopt();
    takeSteps(worker, Mode.CALLER_AT_FIRST);
    return this;
  }

  /** Begins in the background, once some others have ended. */
  public Closing startAfter(List<Closing> others) {
    earlier = others;
    changing = Worker.current().changing;
    goOnInNewThread();
    return this;
  }

  /** Waits until all is closed or given up on. */
  public void await(long nanos) {
    if (!isReleased()) {
      await(Cost.NONE, nanos);
    }
  }

  void await(Cost cost, long nanos) {
    awaitDespiteEarlierInterrupt(nanos == FOREVER ? subject : null, cost, nanos);
  }

  private void goOnInNewThread() {
    leaveToNewThread();
    try {
      Threads.start("mortise-closer", this);
    } catch (OutOfMemoryError noThread) {
      // Closing may be just what frees threads.
      adopt();
      takeSteps(Worker.current(), Mode.CALLER);
    }
  }

  @Override
  public void run() {
    Worker worker = Worker.current();
    worker.changing = changing;
    adopt();
    for (Closing other : earlier) {
      other.await(null, Cost.SMALL, FOREVER);
    }
    earlier = List.of();
    takeSteps(worker, Mode.BACKGROUND);
  }

  private void takeSteps(Worker worker, Mode mode) {
    boolean passedOn = false;
    try {
      for (Step step = steps; step != null && !passedOn; step = passedOn ? null : steps) {
        steps = step.next;
        if (step.stage == Stage.END) {
          step.owner.endClosing();
        } else {
          passedOn = step.stage == Stage.SHUT ? !shut(step, mode) : !close(step, worker, mode);
        }
      }
    } finally {
      if (!passedOn) {
        release();
      }
    }
  }

  /** Returns false if another thread goes on. */
  private boolean shut(Step step, Mode mode) {
    Owner owner = step.owner;
    List<Owner> children = owner.shut(this);
    if (children == null) {
      return awaitOther(step, mode);
    }
    Instance outer = owner instanceof Instance decorator ? decorator.outerDecorator : null;
    if (children.isEmpty() && outer == null && owner.codeToClose() == null) {
      owner.closeItself();
      owner.endClosing();
      return true;
    }
    steps = new Step(owner, Stage.END, steps);
    List<Owner> ordered = children.size() < 2 ? children : CloseOrder.ofChildren(children);
    push(ordered);
    steps = new Step(owner, Stage.CLOSE, steps);
    for (int i = ordered.size() - 1; i >= 0; i--) {
      if (ordered.get(i).closesFirst()) {
        steps = new Step(ordered.get(i), Stage.SHUT, steps);
      }
    }
    if (outer != null) {
      steps = new Step(outer, Stage.SHUT, steps);
    }
    return true;
  }

  /** What another thread is closing may use what comes next here. */
  private boolean awaitOther(Step step, Mode mode) {
    Closing other = step.owner.closing;
    if (other == null || other == this) {
      return true;
    }
    subject = other.subject;
    if (mode == Mode.CALLER_AT_FIRST) {
      return passOn(step);
    }
    if (mode == Mode.BACKGROUND) {
      other.await(null, Cost.SMALL, other.onUsersThread ? limitFor(step.owner) : FOREVER);
      return true;
    }
    // A user's thread waits for this one owner, and not for all that the other has yet to close.
    long left = limitFor(step.owner);
    while (step.owner.closing == other
        && left > 0
        && other.await(null, Cost.NONE, GLANCE_NANOS) == Outcome.TIMED_OUT) {
      left -= GLANCE_NANOS;
    }
    return true;
  }

  /** One in the background keeps the limit itself, but a user's thread does not. */
  private static long limitFor(Owner owner) {
    Owner root = owner;
    while (root.parent != null) {
      root = root.parent;
    }
    return root instanceof ManagedContainer container ? container.closeLimitNanos() : MOMENT_NANOS;
  }

  private boolean close(Step step, Worker worker, Mode mode) {
    ManagedPart part = step.owner.codeToClose();
    if (part == null) {
      step.owner.closeItself();
      return true;
    }
    if (mode != Mode.CALLER) {
      subject = part;
    }
    if (mode == Mode.CALLER_AT_FIRST) {
      return passOn(step);
    }
    Task task =
        mode == Mode.CALLER ? new Task(worker, part, "Closing it") : Timed.of(this, worker, part);
    task.begin();
    try {
      step.owner.closeItself();
    } finally {
      task.end();
    }
    return mode == Mode.CALLER || endTiming(task);
  }

  private boolean passOn(Step step) {
    steps = step;
    goOnInNewThread();
    return false;
  }

  private void push(List<? extends Owner> owners) {
    for (int i = owners.size() - 1; i >= 0; i--) {
      steps = new Step(owners.get(i), Stage.SHUT, steps);
    }
  }

  /** Returns true to just one of the closing thread and the watchdog, which is then to go on. */
  private synchronized boolean endTiming(Task task) {
    // One part's interrupt is not meant for the next.
    Thread.interrupted();
    boolean first = timed == task;
    timed = first ? null : timed;
    return first;
  }

  private final class Timed extends Task {
    private final long limit;

    /** Typed as a task, so that the verifier does not load this class when a host merely starts. */
    static Task of(Closing closing, Worker worker, ManagedPart part) {
      return closing.new Timed(worker, part);
    }

    Timed(Worker worker, ManagedPart part) {
      super(worker, part, "Closing it");
      limit = part.container.closeLimitNanos();
      synchronized (Closing.this) {
        timed = this;
      }
    }

    @Override
    protected void check(@Nullable Task slowest) {
      if (nanos() >= limit && endTiming(this)) {
        try {
          SlowTasks.report(this, "longer than the drain limit, and is no longer waited for");
        } finally {
          goOnInNewThread();
        }
      }
    }
  }
}
