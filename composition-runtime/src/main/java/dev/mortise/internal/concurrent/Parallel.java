package dev.mortise.internal.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Independent jobs, shared between the calling thread and a few that end before it goes on. A
 * starting JVM has idle cores, and a folder of plug-ins has many jars to read.
 *
 * @param <T> what a job works on
 */
public abstract class Parallel<T> implements Runnable {
  /** A thread is worth starting only for this many jobs. */
  private static final int JOBS_PER_THREAD = 4;

  private static final int MOST_THREADS = 4;

  private final List<T> jobs;
  private final AtomicInteger next = new AtomicInteger();
  private volatile @Nullable Throwable failure;

  protected Parallel(List<T> jobs) {
    this.jobs = jobs;
  }

  protected abstract void work(T job);

  /** Returns when all jobs are done, and throws what one of them threw. */
  public final void runAll() {
    int threads =
        Math.min(
            jobs.size() / JOBS_PER_THREAD,
            Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors()));
    List<Thread> started = new ArrayList<>();
    for (int i = 1; i < threads; i++) {
      started.add(Threads.start("mortise-reader", this));
    }
    run();
    for (Thread thread : started) {
      Threads.joinUninterruptibly(thread);
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }

  @Override
  public final void run() {
    try {
      for (int i = next.getAndIncrement(); i < jobs.size(); i = next.getAndIncrement()) {
        work(jobs.get(i));
      }
    } catch (RuntimeException | Error e) {
      failure = e;
    }
  }
}
