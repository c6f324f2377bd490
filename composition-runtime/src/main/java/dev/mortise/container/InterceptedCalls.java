package dev.mortise.container;

import dev.mortise.Interceptor;
import dev.mortise.Invocation;
import dev.mortise.Metadata;
import dev.mortise.report.Problem;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * The wrapper of one export of one instance. It holds the interceptors and decorators that a call
 * uses.
 */
final class InterceptedCalls extends Forwarder {
  private final Interception interception;
  private final Instance instance;
  private final int offer;
  private final Object bare;
  private final Decorators decorators;

  InterceptedCalls(Interception interception, Instance instance, int offer) {
    this.interception = interception;
    this.instance = instance;
    this.offer = offer;
    this.bare = instance.object();
    this.decorators = new Decorators(instance);
  }

  @Override
  @Nullable Object forward(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    while (true) {
      Chain chain;
      try {
        chain = interception.chain(instance.cell, offer, bare.getClass());
      } catch (Failure left) {
        throw left.toException();
      }
      Cell[] interceptors = chain.interceptorsOf(method);
      int held = 0;
      int all = interceptors.length + chain.decorators.size();
      try {
        while (held < all && wrapperAt(held, interceptors, chain).hold()) {
          held++;
        }
        if (held == all) {
          Object target = decorators.around(bare, chain.decorators);
          return new Call(chain, interceptors, 0, target, method, arguments).proceed();
        }
        if (!instance.cell.home.isRunning()) {
          // A closed container gets no new chain to try.
          throw Failure.left(instance.cell).toException();
        }
      } finally {
        while (held > 0) {
          wrapperAt(--held, interceptors, chain).release();
        }
      }
    }
  }

  private static Cell wrapperAt(int index, Cell[] interceptors, Chain chain) {
    return index < interceptors.length
        ? interceptors[index]
        : chain.decorators.get(index - interceptors.length);
  }

  /**
   * Reports a wrapper that fails to start, and goes on without it, as a many-import does (rule 14).
   */
  static void leaveOut(Instance target, Cell wrapper, Failure failure, @Nullable Problem earlier) {
    Home home = target.cell.home;
    if (failure.isFromRace() && home.owner.isClosed() && target.value != null) {
      // Nothing starts while the container closes, but a part's close() may still need its imports.
      return;
    }
    try {
      Delivery.leaveOut(home, wrapper, failure, earlier);
    } catch (Failure fatal) {
      throw fatal.toException();
    }
  }

  @Override
  String describe() {
    return bare.toString();
  }

  /** The rest of one call, from one interceptor on. */
  private final class Call implements Invocation {
    private final Chain chain;
    private final Cell[] interceptors;
    private final int next;
    private final Object target;
    private final Method method;
    private final @Nullable Object[] arguments;

    Call(
        Chain chain,
        Cell[] interceptors,
        int next,
        Object target,
        Method method,
        @Nullable Object[] arguments) {
      this.chain = chain;
      this.interceptors = interceptors;
      this.next = next;
      this.target = target;
      this.method = method;
      this.arguments = arguments;
    }

    @Override
    public Method method() {
      return method;
    }

    @Override
    public @Nullable Object[] arguments() {
      return arguments;
    }

    @Override
    public Metadata metadata() {
      return chain.metadata;
    }

    @Override
    public @Nullable Object proceed() throws Throwable {
      if (next == interceptors.length) {
        return call(target, chain.loader, method, arguments);
      }
      Call rest = new Call(chain, interceptors, next + 1, target, method, arguments);
      Interceptor interceptor = started(interceptors[next]);
      if (interceptor == null) {
        return rest.proceed();
      }
      ClassLoader before = ContextLoader.enter(interceptor.getClass().getClassLoader());
      try {
        return interceptor.intercept(rest);
      } finally {
        ContextLoader.exit(before);
      }
    }

    private @Nullable Interceptor started(Cell cell) {
      Instance shared = cell.shared;
      Problem earlier = cell.failure;
      try {
        return (Interceptor)
            (shared != null && shared.isReady()
                    ? shared
                    : Activation.obtain(cell.binding(), false, cell.home.owner, null))
                .object();
      } catch (Failure failure) {
        leaveOut(instance, cell, failure, earlier);
        return null;
      }
    }
  }
}
