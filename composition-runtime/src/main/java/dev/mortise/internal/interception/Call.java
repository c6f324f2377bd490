package dev.mortise.internal.interception;

import dev.mortise.Interceptor;
import dev.mortise.Invocation;
import dev.mortise.Metadata;
import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.Delivery;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.graph.Chain;
import dev.mortise.internal.graph.Wrapper;
import dev.mortise.internal.invoke.ContextLoader;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Forwarder;
import dev.mortise.internal.lifetime.AsyncResults;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.report.Problem;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rest of one call, from one wrapper on.
 *
 * <p>A wrapper is passed by only for the sake of {@link Wrapper#exempts who calls}. If it is
 * missing for any other reason, and is a guard, the call throws.
 */
final class Call implements Invocation {
  private final InterceptedCalls target;
  private final Chain chain;
  private final Wrapper[] wrappers;
  private final Method method;
  private final @Nullable Object[] arguments;
  private int next;

  /** The flag of the interceptor that this was given to, on the thread that it was given on. */
  private boolean @Nullable [] entered;

  private @Nullable Thread thread;

  Call(
      InterceptedCalls target,
      Chain chain,
      Wrapper[] wrappers,
      Method method,
      @Nullable Object[] arguments) {
    this.target = target;
    this.chain = chain;
    this.wrappers = wrappers;
    this.method = method;
    this.arguments = arguments;
  }

  /**
   * Returns what an interceptor is given. The first gets this object, which no one has seen yet.
   */
  private Call rest(int from, boolean[] flag) {
    Call rest = entered == null ? this : new Call(target, chain, wrappers, method, arguments);
    rest.next = from;
    rest.entered = flag;
    rest.thread = Thread.currentThread();
    return rest;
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
  public Optional<String> pluginId() {
    return target.instance.part.origin().pluginId();
  }

  /** What the call does further in is none of the interceptor's doing. */
  @Override
  public @Nullable Object proceed() throws Throwable {
    boolean[] flag =
        thread == Thread.currentThread() && entered != null
            ? entered
            : ManagedPart.of(wrappers[next - 1]).enteredFlag();
    boolean before = flag[0];
    flag[0] = false;
    try {
      // The JIT does not inline run() into itself.
      return next == wrappers.length
          ? Forwarder.call(target.bare, chain.loader, method, arguments)
          : run();
    } finally {
      flag[0] = before;
    }
  }

  @Nullable Object run() throws Throwable {
    for (int i = next; i < wrappers.length; i++) {
      Wrapper wrapper = wrappers[i];
      if (wrapper.isDecorator()) {
        return decorate(i);
      }
      ManagedPart part = ManagedPart.of(wrapper);
      boolean[] flag = part.enteredFlag();
      Instance instance = part.started();
      Object interceptor = instance == null ? null : instance.value;
      if (isExempt(wrapper, flag[0], interceptor != null)) {
        continue;
      }
      interceptor = interceptor != null ? interceptor : start(wrapper, part);
      if (interceptor != null) {
        return intercept((Interceptor) interceptor, rest(i + 1, flag), flag);
      }
    }
    return Forwarder.call(target.bare, chain.loader, method, arguments);
  }

  private static @Nullable Object intercept(Interceptor interceptor, Call rest, boolean[] entered)
      throws Throwable {
    ClassLoader before = ContextLoader.enter(interceptor.getClass().getClassLoader());
    boolean nested = entered[0];
    entered[0] = true;
    try {
      return interceptor.intercept(rest);
    } finally {
      entered[0] = nested;
      ContextLoader.exit(before);
    }
  }

  /** Returns null if the call goes on without the interceptor. */
  private @Nullable Object start(Wrapper wrapper, ManagedPart part) {
    if (wrapper.rejection != null) {
      throw new Failure(wrapper.rejection, null).toException();
    }

    Problem earlier = part.failure;
    try {
      return Activation.obtain(part.binding(), false, part.container, null).object();
    } catch (Failure failure) {
      goWithout(wrapper, failure, earlier);
      return null;
    }
  }

  private boolean isExempt(Wrapper wrapper, boolean entered, boolean running) {
    return wrapper.exempts(
        target.caller, target.instance.part, entered || (!running && isWorkingFor(wrapper)));
  }

  /** What a wrapper needs starts before it and closes after it, and may make calls meanwhile. */
  private boolean isWorkingFor(Wrapper wrapper) {
    Worker worker = Worker.current();
    ManagedPart part = ManagedPart.of(wrapper);
    ManagedPart caller = target.caller;
    return worker.isWorkingOn(Set.of(part))
        || (caller != null
            && worker.isWorkingOn(wrapper.uses())
            && (part.isShut() || part.container.isClosed() || wrapper.startsAfter(caller)));
  }

  /** Reports a wrapper that fails to start, as a many-import does (rule 14); or throws. */
  private void goWithout(Wrapper wrapper, Failure failure, @Nullable Problem earlier) {
    try {
      if (wrapper.isGuard) {
        throw failure;
      }
      // Nothing starts while it is being closed, but a part's close() may still need its imports.
      if (!failure.isFromRace() || target.instance.value == null) {
        ManagedPart part = ManagedPart.of(wrapper);
        Delivery.leaveOut(target.instance.part.container, part, failure, earlier);
      }
    } catch (Failure fatal) {
      throw fatal.toException();
    }
  }

  /** A decorator's own call enters just inside it, as one on the object that it wraps would. */
  private @Nullable Object decorate(int outermost) throws Throwable {
    List<DecoratorLayer> held = new ArrayList<>(wrappers.length - outermost);
    List<boolean[]> flags = new ArrayList<>(0);
    Object result = null;
    try {
      DecoratorLayer layer = target.innermost;
      Object object = target.bare;
      for (int i = wrappers.length - 1; i >= outermost; i--) {
        Wrapper wrapper = wrappers[i];
        ManagedPart part = ManagedPart.of(wrapper);
        boolean[] flag = wrapper.uses().contains(target.instance.part) ? part.enteredFlag() : null;
        if (isExempt(wrapper, flag != null && flag[0], layer.isInside(part))) {
          break;
        }
        Problem earlier = part.failure;
        try {
          DecoratorLayer outer = layer.holdOuter(part, target.instance, object);
          held.add(outer);
          object = outer.object();
          layer = outer;
          if (flag != null) {
            flags.add(flag);
          }
        } catch (Failure failure) {
          goWithout(wrapper, failure, earlier);
        }
      }
      flags.forEach(flag -> flag[0] = true);
      result = Forwarder.call(object, chain.loader, method, arguments);
      return result;
    } finally {
      flags.forEach(flag -> flag[0] = false);
      for (DecoratorLayer each : held) {
        AsyncResults.endCall(Forwarder.outcome(result, arguments), each.calls);
      }
    }
  }
}
