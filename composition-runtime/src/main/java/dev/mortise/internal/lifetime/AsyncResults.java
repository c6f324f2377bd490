package dev.mortise.internal.lifetime;

import dev.mortise.internal.concurrent.Poller;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A call lasts until the {@link CompletionStage} or {@link Future} that it returned is done. */
public final class AsyncResults {
  private AsyncResults() {}

  /** Ends a call's hold, now or once its result is done. */
  public static void endCall(@Nullable Object result, Holds held) {
    // One hold stands for all calls that return the same future, such as one that tells of a stop.
    if (!isPending(result) || !new Pending(result, held, held::exit).begin(result)) {
      held.exit();
    }
  }

  /** Closes what was made for one call, now or once its result is done. */
  public static void endCall(@Nullable Object result, OwningHandle<?> products) {
    if (!isPending(result)
        || !new Pending(result, products, products::closeInBackground).begin(result)) {
      products.close();
    }
  }

  private static boolean isPending(@Nullable Object result) {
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

  /** A plain future has no callback, and a result that nothing refers to will never be done. */
  private static final class Pending extends Poller.Check {
    /** Not the watchdog, as {@code isDone} may be a plug-in's code. */
    private static final Poller POLLER = new Poller("mortise-futures");

    private static final Set<Pending> ALL = ConcurrentHashMap.newKeySet();

    private final WeakReference<@Nullable Object> result;
    private final int hash;
    private final Object kept;
    private final Runnable end;
    private volatile boolean ended;

    Pending(@Nullable Object result, Object kept, Runnable end) {
      this.result = new WeakReference<>(result);
      this.hash = System.identityHashCode(result) ^ System.identityHashCode(kept);
      this.kept = kept;
      this.end = end;
    }

    /** Returns false if the same result keeps the same thing already. */
    boolean begin(@Nullable Object pending) {
      if (!ALL.add(this)) {
        return false;
      }
      try {
        if (pending instanceof CompletionStage<?> stage) {
          var unused = stage.whenComplete((value, thrown) -> end());
        }
        POLLER.add(this);
      } catch (RuntimeException | Error broken) {
        end();
      }
      return true;
    }

    private void end() {
      synchronized (this) {
        if (ended) {
          return;
        }
        ended = true;
      }
      ALL.remove(this);
      end.run();
    }

    @Override
    protected boolean check(long now) {
      Object pending = result.get();
      if (pending == null || (!(pending instanceof CompletionStage) && isDone(pending))) {
        end();
      }
      return !ended;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other == this
          || (other instanceof Pending that
              && kept == that.kept
              && result.refersTo(that.result.get()));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
