package dev.mortise.internal.lifetime;

import dev.mortise.internal.concurrent.Poller;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A call lasts until the {@link CompletionStage} or {@link Future} that it returned is done. */
public final class AsyncResults {
  private AsyncResults() {}

  /** Returns whether a call goes on after it has returned a result. */
  public static boolean isPending(@Nullable Object result) {
    // A failed test for an interface is slow, so the commonest results are ruled out first.
    return result != null
        && !(result instanceof String || result instanceof Number || result instanceof Boolean)
        && (result instanceof CompletionStage || result instanceof Future)
        && !isDone(result);
  }

  private static boolean isDone(Object result) {
    try {
      return result instanceof Future<?> future && future.isDone();
    } catch (RuntimeException | Error unknown) {
      // A minimal stage does not tell, but still calls back.
      return !(result instanceof CompletionStage);
    }
  }

  /** Has the end of a call run once its {@link #isPending pending} result is done. */
  public static void whenDone(@Nullable Object result, Runnable end) {
    AtomicBoolean ended = new AtomicBoolean();
    Runnable once =
        () -> {
          if (ended.compareAndSet(false, true)) {
            end.run();
          }
        };
    try {
      if (result instanceof CompletionStage<?> stage) {
        var unused = stage.whenComplete((value, thrown) -> once.run());
      } else {
        PolledFuture.POLLER.add(new PolledFuture(result, once));
      }
    } catch (RuntimeException | Error broken) {
      once.run();
    }
  }

  /** A plain future has no callback. One that nothing refers to any more will never be done. */
  private static final class PolledFuture extends Poller.Check {
    /** Not the watchdog, as {@code isDone} may be a plug-in's code. */
    static final Poller POLLER = new Poller("mortise-futures");

    private final WeakReference<@Nullable Object> future;
    private final Runnable end;

    PolledFuture(@Nullable Object future, Runnable end) {
      this.future = new WeakReference<>(future);
      this.end = end;
    }

    @Override
    protected boolean check(long now) {
      Object result = future.get();
      boolean pending = result != null && !isDone(result);
      if (!pending) {
        end.run();
      }
      return pending;
    }
  }
}
