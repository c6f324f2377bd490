package dev.mortise.bridge;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.CreationPolicy;
import dev.mortise.ExportFactory;
import dev.mortise.Lazy;
import dev.mortise.bridge.internal.CurrentList;
import dev.mortise.bridge.internal.CurrentSet;
import dev.mortise.bridge.internal.Lent;
import dev.mortise.bridge.internal.RawTypes;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.Problem;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * A container that imports from a DI container, and the values that the DI container injects in
 * return. It is for the author of a bridge; applications use the one for their container. Safe for
 * use by several threads.
 *
 * <p>Every value belongs to {@link #container}, so the DI container must not close, inject or
 * inspect it.
 */
public final class DiBridge implements AutoCloseable {
  /** In a class of its own, so that its thread starts only when it is needed. */
  private static final class Scopes {
    static final Cleaner CLEANER = Cleaner.create();
  }

  private final CompositionContainer container;
  private final List<DiExports> lineage;
  private final List<Catalog> catalogs;
  private final PartValues partValues;

  private DiBridge(
      CompositionContainer.Builder builder, List<DiExports> lineage, List<Catalog> catalogs) {
    lineage.forEach(builder::preferredProvider);
    this.container = builder.build();
    this.lineage = lineage;
    this.catalogs = catalogs;
    this.partValues = new PartValues(container);
  }

  /**
   * Builds a container in which the DI container's exports win single imports. The caller closes
   * the bridge, and its catalogs.
   *
   * @param builder any further settings; give catalogs in the list, or their plug-ins are not
   *     followed
   * @throws CompositionException if the container is strict and there is any error
   */
  public static DiBridge of(
      DiExports exports, List<? extends Catalog> catalogs, CompositionContainer.Builder builder) {
    catalogs.forEach(builder::catalog);
    return new DiBridge(builder, List.of(exports), List.copyOf(catalogs));
  }

  /**
   * Builds the bridge of a child DI container, as {@link #of} does. Its parts see this bridge's
   * exports too. Closing this closes the child.
   */
  public DiBridge child(
      DiExports exports, List<? extends Catalog> catalogs, CompositionContainer.Builder builder) {
    catalogs.forEach(builder::catalog);
    return new DiBridge(
        builder.parent(container), join(List.of(exports), lineage), join(catalogs, this.catalogs));
  }

  private static <E> List<E> join(List<? extends E> first, List<E> second) {
    List<E> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  /**
   * Returns whether a class has imports or {@code @OnImportsSatisfied} methods, and has not {@link
   * SkipImports opted out}. Pass new objects of such a class to the container's {@code
   * satisfyOnlyImports}.
   */
  public static boolean wantsImports(Class<?> type) {
    return ImportingClasses.includes(type);
  }

  /** Returns the container, which this closes. */
  public CompositionContainer container() {
    return container;
  }

  /**
   * Returns whether something other than the DI container exports a contract. It builds nothing.
   */
  public boolean hasPart(Contract<?> contract) {
    return container.getExports(contract).stream().anyMatch(export -> !Lent.isFromDi(export));
  }

  /**
   * Returns the value to inject for a single dependency that the DI container cannot meet. For an
   * interface that a plug-in exports, or that nothing exports yet, this is a proxy that follows
   * changes. Otherwise it is the export itself.
   *
   * @throws CompositionException if several exports tie that are not plug-ins', a class has none,
   *     or the part fails
   */
  public <T> T value(Contract<T> contract) {
    Class<?> type = RawTypes.of(contract);
    if (!type.isInterface() || type.isSealed()) {
      return container.get(contract);
    }
    if (!container.has(contract)) {
      return container.live(contract).proxy();
    }
    List<PartDefinition> exporters = PluginExports.exporters(catalogs, contract);
    if (exporters.isEmpty()) {
      return container.get(contract);
    }
    // One more jar in the folder must not stop the start; its calls fail until one is taken out.
    container
        .whyNot(contract)
        .ifPresent(tie -> LoggerFactory.getLogger(DiBridge.class).warn("Calls will fail: {}", tie));
    return exporters.stream().anyMatch(part -> part.policy() == CreationPolicy.NON_SHARED)
        ? proxyOfOwnInstance(contract)
        : container.live(contract).proxy();
  }

  /** A scope's view has instances of its own. They last as long as someone holds the proxy. */
  private <T> T proxyOfOwnInstance(Contract<T> contract) {
    CompositionScope scope = container.openScope("mortise.injection");
    T proxy = scope.live(contract).proxy();
    Scopes.CLEANER.register(proxy, scope::close);
    return proxy;
  }

  private void requireSingle(Contract<?> contract) {
    Optional<Problem> problem = container.whyNot(contract);
    if (problem.isPresent()) {
      throw new CompositionException("Cannot provide " + problem.get());
    }
  }

  /**
   * Returns a {@link #value} that is fetched on first use. Its metadata is that of the current
   * export. Both methods throw {@link CompositionException} while there is no single export.
   */
  public <T> Lazy<T> lazy(Contract<T> contract) {
    return new DeferredValue<>(this, contract);
  }

  /**
   * Returns a factory whose handles each own what {@code acquire} gives at the time: a new instance
   * if the part is non-shared. It fails as {@link #lazy} does.
   */
  public <T> ExportFactory<T> factory(Contract<T> contract) {
    return new DeferredValue<>(this, contract);
  }

  /** Returns the export that wins a single import. */
  <T> Lazy<T> winner(Contract<T> contract) {
    while (true) {
      requireSingle(contract);
      List<Lazy<T>> exports = container.getExports(contract);
      if (!exports.isEmpty()) {
        Lazy<T> bean = exports.stream().filter(Lent::isFromDi).findFirst().orElse(null);
        Lazy<T> part =
            exports.stream().filter(each -> !Lent.isFromDi(each)).findFirst().orElse(null);
        return bean != null && (part == null || !DiExports.givesWay(bean, part))
            ? bean
            : Objects.requireNonNull(part);
      }
    }
  }

  /**
   * Returns an unmodifiable view: the DI container's own objects, then the current values of the
   * parts. A part that fails to start is left out, logged and reported.
   */
  public <T> List<T> list(Contract<T> contract, Collection<? extends T> fromDi) {
    List<T> fixed = new ArrayList<>(fromDi);
    return new CurrentList<>(() -> partValues.after(fixed, contract));
  }

  /** Returns what {@link #list} does, as a set. */
  public <T> Set<T> set(Contract<T> contract, Collection<? extends T> fromDi) {
    return new CurrentSet<>(list(contract, fromDi));
  }

  /** Returns an unmodifiable view of the current exports of both containers, building none. */
  public <T> List<Lazy<T>> lazies(Contract<T> contract) {
    return new CurrentList<>(container.live(contract)::exports);
  }

  /** Returns what {@link #lazies} does, as a set. */
  public <T> Set<Lazy<T>> lazySet(Contract<T> contract) {
    return new CurrentSet<>(lazies(contract));
  }

  /** Closes the container, and with it the parts. The DI container's objects are left alone. */
  @Override
  public void close() {
    container.close();
  }
}
