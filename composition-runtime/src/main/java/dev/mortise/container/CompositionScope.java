package dev.mortise.container;

import dev.mortise.Contract;
import dev.mortise.Scoped;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.recomposition.ComposedContainer;
import dev.mortise.report.Origin;

/**
 * A unit of work, such as a request. It has one instance of each {@link Scoped} part of its name,
 * and owns those and the new instances that it hands out. Safe for use by several threads.
 */
public final class CompositionScope extends CompositionContext {
  private final Scope scope;

  CompositionScope(ComposedContainer container, Scope scope) {
    super(container, scope);
    this.scope = scope;
  }

  /** Returns the scope's name. */
  public String name() {
    return scope.name;
  }

  /**
   * Gives this scope, and those inside it, a value that its queries find first. Parts receive it if
   * the container {@link CompositionContainer.Builder#scopeValue declares} it. It is never closed.
   *
   * @return this scope
   * @throws IllegalArgumentException if this scope has a value of the contract already
   */
  public <T> CompositionScope addValue(Contract<T> contract, T value) {
    queries.checkOpen();
    PartExport offer = CompositionBatch.offerOf(contract, value);
    scope.addValue(
        Binding.standalone(
                Part.Draft.made(
                        Part.Kind.BORROWED, offer, Origin.of("a scope's value"), none -> value)
                    .build(),
                container)
            .export(0));
    return this;
  }

  @Override
  public void close() {
    scope.close();
  }
}
