package dev.mortise.internal.query;

import dev.mortise.Contract;
import dev.mortise.Handle;
import dev.mortise.Live;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Retry;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.OwningHandle;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks a container on behalf of its user, or of the user of one of its scopes. */
public final class Queries {
  private final QueriedContainer container;
  private final Owner owner;
  private final @Nullable Scope scope;

  public Queries(QueriedContainer container, @Nullable Scope scope) {
    this.container = container;
    this.owner = scope == null ? container : scope;
    this.scope = scope;
  }

  public Object ask(Object classOrContract, Query.Shape shape) {
    return ask(classOrContract, shape, owner);
  }

  public Handle<?> acquire(Contract<?> contract) {
    Owner products = new Owner(owner);
    return new OwningHandle<>(ask(contract, Query.Shape.ONE, products), products);
  }

  private Object ask(Object classOrContract, Query.Shape shape, Owner products) {
    for (Retry retry = new Retry(); ; ) {
      Query query = state().query(classOrContract, shape);
      try {
        return query.answer(container, matches(query), products, scope);
      } catch (Failure failure) {
        if (failure.isFromRace()) {
          // Closing overtakes a query as a change does, though it publishes nothing.
          checkOpen();
        }
        retry.orThrow(failure);
      }
    }
  }

  public <T> Live<T> live(Contract<T> contract) {
    checkOpen();
    // A state remembers each import that it is asked for, so all scopes must use the same one.
    return scope == null
        ? container.live(contract)
        : new LiveExports<>(container, state().query(contract, Query.Shape.ALL).need, owner, scope);
  }

  public boolean has(Contract<?> contract) {
    return matches(state().query(contract, Query.Shape.ONE)).length > 0;
  }

  public Optional<Problem> whyNot(Contract<?> contract) {
    Query query = state().query(contract, Query.Shape.ONE);
    Match[] matches = matches(query);
    return matches.length == 1 ? Optional.empty() : Optional.of(query.whyUnmet(matches));
  }

  public void satisfy(Object object, boolean withInject) {
    new OutsideObject(Objects.requireNonNull(object, "object"), this, withInject)
        .satisfy(container, owner, scope);
  }

  public boolean release(Object instance) {
    checkOpen();
    return owner.release(instance);
  }

  public Scope openScope(String name) {
    checkOpen();
    return new Scope(
        Objects.requireNonNull(name, "name"),
        scope != null ? scope : container.ownerOfScopes(),
        scope);
  }

  private Match[] matches(Query query) {
    return withScopeValues(query.need, query.matches);
  }

  Match[] withScopeValues(PartImport need, Match[] exports) {
    return scope == null ? exports : scope.withValues(need, exports);
  }

  State state() {
    // In this order: the state of a container that is gone is empty.
    State state = container.state();
    checkOpen();
    return state;
  }

  public void checkOpen() {
    container.checkOpen();
    if (scope != null && scope.isClosed()) {
      throw new IllegalStateException("The scope \"" + scope.name + "\" is closed");
    }
  }
}
