package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;

/** Threads that make one call over and over until they are closed, which throws if any call did. */
final class Callers implements AutoCloseable {
  /** The call, which is given the number of its thread. */
  interface Call {
    void make(int thread) throws Exception;
  }

  private final List<Thread> threads = new ArrayList<>();
  private final LongAdder calls = new LongAdder();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private volatile boolean stopped;

  Callers(int count, Call call) {
    for (int i = 0; i < count; i++) {
      int number = i;
      threads.add(new Thread(() -> repeat(call, number), "caller-" + i));
    }
    threads.forEach(Thread::start);
  }

  @SuppressWarnings("ThreadPriorityCheck") // on few cores the thread that swaps needs a turn too
  private void repeat(Call call, int thread) {
    try {
      do {
        call.make(thread);
        calls.increment();
        Thread.yield();
      } while (!stopped);
    } catch (Throwable e) {
      failure.compareAndSet(null, e);
    }
  }

  long calls() {
    return calls.sum();
  }

  @Override
  public void close() {
    stopped = true;
    HostFixture.eventually(() -> assertThat(threads).noneMatch(Thread::isAlive));
    if (failure.get() != null) {
      throw new AssertionError("A call failed", failure.get());
    }
  }
}
