package dev.mortise.container;

import dev.mortise.CompositionException;
import dev.mortise.Handle;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.PartImport;
import java.lang.reflect.Method;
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
  private final Home home;
  private final PartImport need;
  private final Owner owner;
  private final LiveMembers members;
  private final @Nullable Scope scope;
  private volatile @Nullable T proxy;

  LiveExports(Home home, PartImport need, Owner owner, @Nullable Scope scope) {
    this.home = home;
    this.need = need;
    this.owner = owner;
    this.members = new LiveMembers(owner);
    this.scope = scope;
  }

  boolean isOfLeavingType() {
    return need.contract.type.isLeaving();
  }

  @Override
  public List<T> all() {
    while (true) {
      State state = state();
      List<T> values = valuesIn(state, state.query(need).matches);
      if (values != null) {
        return values;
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
    while (true) {
      State state = state();
      Match[] matches = state.query(need).matches;
      Hold<T> hold = new Hold<>();
      boolean handedOver = false;
      try {
        handedOver = hold.take(matches) && hold.fill(valuesIn(state, matches));
        if (handedOver) {
          return hold;
        }
      } finally {
        if (!handedOver) {
          hold.close();
        }
      }
    }
  }

  @Override
  @SuppressWarnings("unchecked") // the proxy implements the contract
  public T proxy() {
    T known = proxy;
    if (known == null) {
      Class<?> contract = need.contract.type.load();
      if (!Forwarder.canProxy(contract)) {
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
    home.checkOpen();
    return home.watchers.add(home, need, Objects.requireNonNull(listener, "listener"), owner);
  }

  @Override
  public String toString() {
    return "Live<" + need.contract + ">";
  }

  /** Stays usable while the container closes, as a part may need its Live in its own close(). */
  private State state() {
    State state = home.currentState();
    if (state.sources == Sources.NONE && state.snapshot.isEmpty()) {
      home.checkOpen();
    }
    return state;
  }

  /** Returns null if a change came between, so that the caller must ask again. */
  @SuppressWarnings("unchecked") // the exports were matched by this contract
  private @Nullable List<T> valuesIn(State state, Match[] matches) {
    Activation activation = Activation.enter();
    try {
      List<T> values = new ArrayList<>(matches.length);
      for (Match match : matches) {
        Object value = Delivery.element(activation, home, need, match, members, scope);
        if (value != null) {
          values.add((T) value);
        }
      }
      return Collections.unmodifiableList(values);
    } catch (Failure failure) {
      rethrowUnlessOvertaken(failure, state);
      return null;
    } finally {
      activation.exit();
    }
  }

  private void rethrowUnlessOvertaken(Failure failure, State state) {
    if (!failure.isFromRace() || home.currentState() == state) {
      throw failure.toException();
    }
  }

  private final class ToCurrent extends Forwarder {
    @Override
    @Nullable Object forward(Object self, Method method, @Nullable Object[] arguments)
        throws Throwable {
      while (true) {
        State state = state();
        Query query = state.query(need).single();
        if (query.matches.length != 1) {
          throw new Failure(query.whyUnmet(query.matches), null).toException();
        }
        Binding binding = query.matches[0].binding;
        Cell cell = Cell.of(binding);
        if (cell.hold()) {
          try {
            Object target = query.sharedValue();
            target = target != null ? target : start(query, state);
            if (target != null) {
              return call(target, binding.part.loader, method, arguments);
            }
          } finally {
            cell.release();
          }
        }
      }
    }

    private @Nullable Object start(Query query, State state) {
      try {
        return query.answer(query.matches, members, scope);
      } catch (Failure failure) {
        rethrowUnlessOvertaken(failure, state);
        return null;
      }
    }

    @Override
    String describe() {
      return "the proxy of " + LiveExports.this;
    }
  }
}
