package dev.mortise.container;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.Handle;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.Scoped;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.query.Queries;
import dev.mortise.internal.query.Query;
import dev.mortise.internal.recomposition.ComposedContainer;
import dev.mortise.report.Problem;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What can be asked of a container or a scope. All methods are safe for use by several threads, and
 * throw {@link IllegalStateException} once this is closed.
 *
 * <p>Values belong to the container or scope, which closes them; callers do not.
 */
public abstract sealed class CompositionContext implements AutoCloseable
    permits CompositionContainer, CompositionScope {
  final ComposedContainer container;
  final Queries queries;
  private final @Nullable Scope scope;

  CompositionContext(ComposedContainer container, @Nullable Scope scope) {
    this.container = container;
    this.queries = new Queries(container, scope);
    this.scope = scope;
  }

  /**
   * Returns the single export of an unnamed contract, building it if need be.
   *
   * @throws CompositionException if there is none, several tie, or it fails to start; the message
   *     says why
   */
  @SuppressWarnings("unchecked") // a query for a class yields an instance of it, or of its box
  public final <T> T get(Class<T> type) {
    return (T) single(type);
  }

  /** Returns the single export of a named contract; see {@link #get(Class)}. */
  public final <T> T get(Class<T> type, String name) {
    return get(Contract.of(type).named(name));
  }

  /** Returns the single export of a contract; see {@link #get(Class)}. */
  @SuppressWarnings("unchecked") // the export was matched by this contract
  public final <T> T get(Contract<T> contract) {
    return (T) single(contract);
  }

  /**
   * Returns the single export of an unnamed contract; empty if there is none or several tie.
   *
   * @throws CompositionException if the export fails to start
   */
  public final <T> Optional<T> find(Class<T> type) {
    return find(Contract.of(type));
  }

  /** Returns the single export of a named contract, if any; see {@link #find(Class)}. */
  public final <T> Optional<T> find(Class<T> type, String name) {
    return find(Contract.of(type).named(name));
  }

  /** Returns the single export of a contract, if any; see {@link #find(Class)}. */
  @SuppressWarnings("unchecked") // the export was matched by this contract
  public final <T> Optional<T> find(Contract<T> contract) {
    return (Optional<T>) queries.ask(contract, Query.Shape.OPTIONAL);
  }

  /**
   * Returns all exports of an unnamed contract, highest priority first. A part that fails to start
   * is left out, logged and reported.
   *
   * @throws CompositionException if one fails to start and the container is strict, or the thread
   *     is interrupted; the new instances built for this call are closed then
   */
  public final <T> List<T> getAll(Class<T> type) {
    return getAll(Contract.of(type));
  }

  /** Returns all exports of a named contract; see {@link #getAll(Class)}. */
  public final <T> List<T> getAll(Class<T> type, String name) {
    return getAll(Contract.of(type).named(name));
  }

  /** Returns all exports of a contract; see {@link #getAll(Class)}. */
  @SuppressWarnings("unchecked") // the exports were matched by this contract
  public final <T> List<T> getAll(Contract<T> contract) {
    return (List<T>) queries.ask(contract, Query.Shape.ALL);
  }

  /** Returns all exports of an unnamed contract with their metadata, loading and building none. */
  public final <T> List<Lazy<T>> getExports(Class<T> type) {
    return getExports(Contract.of(type));
  }

  /** Returns all exports of a named contract; see {@link #getExports(Class)}. */
  public final <T> List<Lazy<T>> getExports(Class<T> type, String name) {
    return getExports(Contract.of(type).named(name));
  }

  /** Returns all exports of a contract; see {@link #getExports(Class)}. */
  @SuppressWarnings("unchecked") // the exports were matched by this contract
  public final <T> List<Lazy<T>> getExports(Contract<T> contract) {
    return (List<Lazy<T>>) queries.ask(contract, Query.Shape.EXPORTS);
  }

  /**
   * Returns what {@link #get(Class)} would, in a handle that owns the new instances built for it.
   * Closing the handle closes those, and leaves shared ones alone.
   *
   * @throws CompositionException as {@link #get(Class)} does
   */
  public final <T> Handle<T> acquire(Class<T> type) {
    return acquire(Contract.of(type));
  }

  /** Returns a handle on the export of a named contract; see {@link #acquire(Class)}. */
  public final <T> Handle<T> acquire(Class<T> type, String name) {
    return acquire(Contract.of(type).named(name));
  }

  /** Returns a handle on the export of a contract; see {@link #acquire(Class)}. */
  @SuppressWarnings("unchecked") // the export was matched by this contract
  public final <T> Handle<T> acquire(Contract<T> contract) {
    return (Handle<T>) queries.acquire(contract);
  }

  /** Returns a view that always shows the current exports of an unnamed contract. */
  public final <T> Live<T> live(Class<T> type) {
    return live(Contract.of(type));
  }

  /** Returns a view of the current exports of a named contract. */
  public final <T> Live<T> live(Class<T> type, String name) {
    return live(Contract.of(type).named(name));
  }

  /** Returns a view of the current exports of a contract. */
  public final <T> Live<T> live(Contract<T> contract) {
    return queries.live(contract);
  }

  /** Returns whether an unnamed contract has an available export, or several. It builds nothing. */
  public final boolean has(Class<?> type) {
    return has(Contract.of(type));
  }

  /** Returns whether a named contract has an available export; see {@link #has(Class)}. */
  public final boolean has(Class<?> type, String name) {
    return has(Contract.of(type).named(name));
  }

  /** Returns whether a contract has an available export; see {@link #has(Class)}. */
  public final boolean has(Contract<?> contract) {
    return queries.has(contract);
  }

  /**
   * Returns why {@link #get(Contract)} would find no single export, with near misses and the chain
   * to the root cause; empty if it would find one. It builds nothing.
   */
  public final Optional<Problem> whyNot(Contract<?> contract) {
    return queries.whyNot(contract);
  }

  /**
   * Sets the imports of an outside object and calls its {@link OnImportsSatisfied} methods. The
   * object is neither kept, recomposed nor closed; new instances built for it belong to this.
   *
   * @return the object
   * @throws CompositionException if an import cannot be satisfied; none has been set then
   */
  public final <T> T satisfyImports(T object) {
    queries.satisfy(object, true);
    return object;
  }

  /**
   * Does as {@link #satisfyImports}, but passes over {@code @Inject} members. This suits an object
   * that another DI container has injected.
   *
   * @return the object
   * @throws CompositionException if an import cannot be satisfied; none has been set then
   */
  public final <T> T satisfyOnlyImports(T object) {
    queries.satisfy(object, false);
    return object;
  }

  /**
   * Closes a new instance that this container or scope handed out, along with those built for it,
   * and forgets it. Shared instances, and objects with nothing to close, are left alone.
   *
   * @return whether there was anything to release
   */
  public final boolean release(Object instance) {
    return queries.release(instance);
  }

  /**
   * Opens a scope inside this one, in which {@link Scoped} parts of that name have one instance.
   * The caller closes it; one left open is closed with this.
   */
  public final CompositionScope openScope(String name) {
    return new CompositionScope(container, queries.openScope(name));
  }

  /**
   * Closes every instance that this owns, users before what they use. A part that throws is logged,
   * and the others are still closed. Further calls do nothing.
   */
  @Override
  public abstract void close();

  /** The hot path: a shared part costs one hash lookup, and a graph of new ones one more call. */
  private Object single(Object classOrContract) {
    Object value = scope == null || scope.isPlain() ? container.quickValue(classOrContract) : null;
    return value != null ? value : queries.ask(classOrContract, Query.Shape.ONE);
  }
}
