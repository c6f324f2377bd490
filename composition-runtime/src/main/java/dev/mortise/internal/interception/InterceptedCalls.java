package dev.mortise.internal.interception;

import dev.mortise.internal.graph.Chain;
import dev.mortise.internal.graph.Wrapper;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Forwarder;
import dev.mortise.internal.invoke.Retry;
import dev.mortise.internal.lifetime.AsyncResults;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The proxy of one export of one instance. It holds the wrappers that a call uses. */
final class InterceptedCalls extends Forwarder {
  final Instance instance;
  final Object bare;
  final DecoratorLayer innermost;

  /** The part that this proxy was made for; null for the one that all others share. */
  final @Nullable ManagedPart caller;

  private final int export;

  /** Guarded by this. */
  private @Nullable Map<ManagedPart, Object> byCaller;

  /** Weak, as a chain belongs to its state. A race only repeats a lookup. */
  private @Nullable WeakReference<Chain> latest;

  InterceptedCalls(Instance instance, int export) {
    this(instance, export, instance.object(), new DecoratorLayer(instance), null);
  }

  private InterceptedCalls(
      Instance instance,
      int export,
      Object bare,
      DecoratorLayer innermost,
      @Nullable ManagedPart caller) {
    this.instance = instance;
    this.export = export;
    this.bare = bare;
    this.innermost = innermost;
    this.caller = caller;
  }

  synchronized Object proxyFor(ManagedPart importer, Class<?> contract) {
    if (byCaller == null) {
      byCaller = new HashMap<>(2);
    }
    byCaller.keySet().removeIf(other -> other.bindingIfOpen() == null);
    return byCaller.computeIfAbsent(
        importer,
        own -> new InterceptedCalls(instance, export, bare, innermost, own).proxyOf(contract));
  }

  @Override
  protected @Nullable Object forward(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    Chain chain = chain();
    Wrapper[] wrappers = chain.around(method);
    if (!hold(wrappers)) {
      chain = holdDuringChange(wrappers, method);
      wrappers = chain.around(method);
    }
    Object result = null;
    try {
      result = new Call(this, chain, wrappers, method, arguments).run();
      return result;
    } finally {
      release(wrappers, outcome(result, arguments));
    }
  }

  /** Lets go of some wrappers that came too late, and returns the chain whose wrappers it holds. */
  private Chain holdDuringChange(Wrapper[] late, Method method) {
    release(late, null);
    for (Retry retry = new Retry(); ; ) {
      Chain chain = chain();
      Wrapper[] wrappers = chain.around(method);
      boolean current = hold(wrappers);
      ManagedPart suspended = current ? null : suspendedAmong(wrappers);
      // A wrapper that has left is still in the chain of a part that has left with it.
      if (current || (suspended == null && !retry.wasOvertaken())) {
        return chain;
      }
      release(wrappers, null);
      if (suspended != null) {
        awaitResumption(suspended);
      }
    }
  }

  /** Counts the call in all wrappers, and returns false if it comes too late for one. */
  private static boolean hold(Wrapper[] wrappers) {
    boolean current = true;
    for (Wrapper wrapper : wrappers) {
      current &= ManagedPart.of(wrapper).holds.enter();
    }
    return current;
  }

  private static void release(Wrapper[] wrappers, @Nullable Object result) {
    for (Wrapper wrapper : wrappers) {
      AsyncResults.endCall(result, ManagedPart.of(wrapper).holds);
    }
  }

  private @Nullable ManagedPart suspendedAmong(Wrapper[] wrappers) {
    for (Wrapper wrapper : wrappers) {
      ManagedPart part = ManagedPart.of(wrapper);
      if (part.isSuspended() && !part.admitsLate(caller != null ? caller : instance.part)) {
        return part;
      }
    }
    return null;
  }

  private static void awaitResumption(ManagedPart wrapper) {
    try {
      if (!wrapper.awaitResumption()) {
        throw Failure.left(wrapper);
      }
    } catch (Failure failure) {
      throw failure.toException();
    }
  }

  private Chain chain() {
    ManagedPart part = instance.part;
    try {
      // In this order: a part or container that is gone has no wrappers any more.
      Wrappers wrappers = part.wrappers();
      if (part.isGone()) {
        throw Failure.left(part);
      }
      WeakReference<Chain> known = latest;
      Chain chain = known == null ? null : known.get();
      if (chain == null || chain.source != wrappers) {
        chain = Interception.chain(wrappers, part.binding(), export, bare);
        latest = new WeakReference<>(chain);
      }
      return chain;
    } catch (Failure failure) {
      throw failure.toException();
    }
  }

  @Override
  protected String describe() {
    return bare.toString();
  }
}
