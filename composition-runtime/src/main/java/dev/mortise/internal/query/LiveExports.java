package dev.mortise.internal.query;

import dev.mortise.CompositionException;
import dev.mortise.Handle;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.DeferredExport;
import dev.mortise.internal.activation.Delivery;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.graph.Chain;
import dev.mortise.internal.invoke.Destination;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Forwarder;
import dev.mortise.internal.invoke.Retry;
import dev.mortise.internal.lifetime.HoldingHandle;
import dev.mortise.internal.lifetime.Holds;
import dev.mortise.internal.lifetime.LiveMembers;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.PartImport;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Live}. It remembers no export, but asks the current state each time, so it pins no
 * plug-in.
 */
final class LiveExports<T> implements Live<T> {
  private final QueriedContainer container;
  private final PartImport need;
  private final Owner owner;
  private final @Nullable ManagedPart importer;
  private final LiveMembers members;
  private final @Nullable Scope scope;
  private volatile @Nullable T proxy;

  LiveExports(QueriedContainer container, PartImport need, Owner owner, @Nullable Scope scope) {
    this.container = container;
    this.need = need;
    this.owner = owner;
    this.importer = owner.importer();
    this.members = new LiveMembers(owner);
    this.scope = scope;
  }

  boolean isOfTypeThatHasLeft() {
    return need.contract.type.hasLeft();
  }

  @Override
  public List<T> all() {
    for (Retry retry = new Retry(); ; ) {
      try {
        return valuesOf(state().query(need).matches);
      } catch (Failure failure) {
        retry.orThrow(failure);
      }
    }
  }

  @Override
  public List<Lazy<T>> exports() {
    List<Lazy<T>> exports = new ArrayList<>();
    for (Match match : state().query(need).matches) {
      exports.add(new DeferredExport.Once<>(match, need, members, scope));
    }
    return Collections.unmodifiableList(exports);
  }

  @Override
  public Handle<List<T>> hold() {
    for (Retry retry = new Retry(); ; ) {
      Match[] matches = state().query(need).matches;
      HoldingHandle<T> handle = new HoldingHandle<>();
      boolean filled = false;
      try {
        handle.hold(matches, importer);
        handle.fill(valuesOf(matches));
        filled = true;
        return handle;
      } catch (Failure failure) {
        handle.close();
        awaitRetry(retry, failure, matches);
      } finally {
        if (!filled) {
          handle.close();
        }
      }
    }
  }

  /** Returns if a read that holds nothing now is to be made again, and else throws. */
  private void awaitRetry(Retry retry, Failure failure, Match[] matches) {
    // The close() of a suspended importer may be waiting for this thread.
    boolean mayWait = failure.isFromRace() && (importer == null || !importer.isSuspended());
    try {
      for (int i = 0; mayWait && i < matches.length; i++) {
        ManagedPart.of(matches[i].binding).awaitResumption();
      }
    } catch (Failure interrupted) {
      throw interrupted.toException();
    }
    retry.orThrow(failure);
  }

  @Override
  @SuppressWarnings("unchecked") // the proxy implements the contract
  public T proxy() {
    T known = proxy;
    if (known == null) {
      Class<?> contract = need.contract.type.load();
      if (!Chain.canWrap(contract)) {
        throw new CompositionException(
            "Live.proxy() needs an interface that is not sealed, which "
                + contract.getName()
                + " is not; use hold()");
      }
      known = (T) new ToCurrent().proxyOf(contract);
      proxy = known;
    }
    return known;
  }

  @Override
  public AutoCloseable onChange(Runnable listener) {
    container.checkOpen();
    return container
        .listeners()
        .add(container, need, Objects.requireNonNull(listener, "listener"), owner);
  }

  @Override
  public String toString() {
    return "Live<" + need.contract + ">";
  }

  /** Stays usable while the container closes, as a part may need its Live in its own close(). */
  private State state() {
    State state = container.state();
    if (container.isGone()) {
      container.checkOpen();
    }
    return state;
  }

  @SuppressWarnings("unchecked") // the exports were matched by this contract
  private List<T> valuesOf(Match[] matches) {
    Activation activation = Activation.enter();
    try {
      @Nullable Object[] values = new Object[matches.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = Delivery.element(activation, container, need, matches[i], members, scope);
      }
      return Collections.unmodifiableList((List<T>) Delivery.present(need, matches, values));
    } finally {
      activation.exit();
    }
  }

  private final class ToCurrent extends Forwarder {
    /** Weak, as it belongs to a state. A race only repeats a lookup. */
    private @Nullable WeakReference<Route> latest;

    @Override
    protected Style style() {
      return Style.DIRECT;
    }

    @Override
    public Destination hold() {
      WeakReference<Route> known = latest;
      Route route = known == null ? null : known.get();
      return route != null && route.tryToHold(container) ? route : findAndHold();
    }

    private Route findAndHold() {
      for (Retry retry = new Retry(); ; ) {
        State state = state();
        Query query = state.query(need).single();
        if (query.matches.length != 1) {
          throw new Failure(query.whyUnmet(query.matches), null).toException();
        }
        Binding binding = query.matches[0].binding;
        ManagedPart part = ManagedPart.of(binding);
        Route route = null;
        Failure failed;
        try {
          if (!part.holds.enter() && !part.admitsLate(importer)) {
            throw Failure.left(part);
          }
          boolean known =
              state == container.publishedState()
                  && !part.isSuspended()
                  && !state.wrappers.use(importer);
          route = known ? query.route : null;
          route = route != null ? route : start(state, query, part.holds, binding.part.loader);
          return route;
        } catch (Failure failure) {
          failed = failure;
        } finally {
          if (route == null) {
            part.holds.exit();
          } else if (route == query.route) {
            latest = new WeakReference<>(route);
          }
        }
        awaitRetry(retry, failed, query.matches);
      }
    }

    private Route start(State state, Query query, Holds holds, @Nullable ClassLoader loader) {
      Object target = query.answer(container, query.matches, members, scope);
      Route route = new Route(state, holds, target, loader);
      if (target == query.sharedValue()) {
        query.route = route;
      }
      return route;
    }

    @Override
    protected String describe() {
      return "the proxy of " + LiveExports.this;
    }
  }
}
