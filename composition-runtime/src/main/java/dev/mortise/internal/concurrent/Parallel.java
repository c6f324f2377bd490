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

  /** How many more threads may help now. A job may have jobs of its own, which get what is left. */
  private static final AtomicInteger SPARE =
      new AtomicInteger(Math.min(4, Runtime.getRuntime().availableProcessors()) - 1);

  private final List<T> jobs;
  private final AtomicInteger next = new AtomicInteger();
  private volatile @Nullable Throwable failure;

  protected Parallel(List<T> jobs) {
    this.jobs = jobs;
  }

  protected abstract void work(T job);

  /** Returns when all jobs are done, and throws what one of them threw. */
  public final void runAll() {
    List<Thread> started = new ArrayList<>();
    try {
      for (int i = next.getAndIncrement(); i < jobs.size(); i = next.getAndIncrement()) {
        while ((jobs.size() - i) / JOBS_PER_THREAD > started.size() + 1 && takeSpare()) {
          started.add(startHelper());
        }
        work(jobs.get(i));
      }
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    // While this thread waits, the last jobs may have its core for jobs of their own.
    for (Thread thread : started) {
      SPARE.incrementAndGet();
      Threads.joinUninterruptibly(thread);
      SPARE.decrementAndGet();
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private static boolean takeSpare() {
    int spare = SPARE.get();
    return spare > 0 && SPARE.compareAndSet(spare, spare - 1);
  }

  private Thread startHelper() {
    try {
      return Threads.start("mortise-reader", this);
    } catch (RuntimeException | Error e) {
      SPARE.incrementAndGet();
      throw e;
    }
  }

  /** Is for the helping threads. */
  @Override
  public final void run() {
    try {
      for (int i = next.getAndIncrement(); i < jobs.size(); i = next.getAndIncrement()) {
        work(jobs.get(i));
      }
    } catch (RuntimeException | Error e) {
      failure = e;
    } finally {
      SPARE.incrementAndGet();
    }
  }
}
