package dev.mortise.internal.unloading;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.logging.Log;

/** A step of unloading that a plug-in can keep from ending, and so has a thread of its own. */
abstract class UnloadingJob extends Claim implements Runnable {
  private final String doing;

  UnloadingJob(String doing) {
    super(Worker.STARTING);
    this.doing = doing;
  }

  /** Returns what is reported if the job takes long. */
  abstract Subject subject();

  abstract void work();

  final UnloadingJob start() {
    try {
      Threads.start("mortise-unloader", this);
    } catch (OutOfMemoryError noThread) {
      Log.failure(doing + " failed for " + subject().name(), noThread);
      release();
    }
    return this;
  }

  final void await(long nanos) {
    awaitDespiteEarlierInterrupt(null, Cost.NONE, nanos);
  }

  @Override
  public final void run() {
    adopt();
    Task task = new Task(Worker.current(), subject(), doing);
    try {
      task.begin();
      work();
    } finally {
      task.end();
      release();
    }
  }
}
