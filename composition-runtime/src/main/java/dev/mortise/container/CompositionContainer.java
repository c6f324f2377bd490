package dev.mortise.container;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.Eager;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.definition.PartHolder;
import dev.mortise.internal.binding.Providers;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.lifetime.ManagedContainer;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.recomposition.ComposedContainer;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.Origin;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Composes the parts of some catalogs, and follows their changes. Parts are built when they are
 * first asked for, unless they are {@link Eager}. Safe for use by several threads.
 *
 * <p>The container closes what it built, and nothing that it was given: neither its catalogs,
 * providers and parent, nor the objects of a batch. Closing it closes its scopes and children too.
 *
 * <pre>
 * try (var container = CompositionContainer.of(TypeCatalog.of(Console.class), plugins)) {
 *   Greeter greeter = container.live(Greeter.class).proxy();
 * }
 * </pre>
 */
public final class CompositionContainer extends CompositionContext {
  private CompositionContainer(ComposedContainer container) {
    super(container, null);
  }

  /** Returns a container of the catalogs. Faulty parts are rejected and reported, not thrown. */
  public static CompositionContainer of(Catalog... catalogs) {
    Builder builder = builder();
    for (Catalog catalog : catalogs) {
      builder.catalog(catalog);
    }
    return builder.build();
  }

  /** Starts a container with providers, a parent or other settings. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Adds and removes existing objects and values, all or nothing. Added objects are composed at
   * once, and may satisfy each other in any order.
   *
   * @throws ChangeRefusedException if an added object cannot be composed, or a running host part
   *     would have a fixed import changed
   * @throws IllegalArgumentException if the batch adds an object that is there, or removes one that
   *     is not
   */
  public void compose(CompositionBatch batch) {
    container.compose(batch.frozen());
  }

  /**
   * Starts the eager parts of a container that has {@link Builder#deferEagerParts deferred} them.
   * One that fails is reported.
   *
   * @throws CompositionException if one fails and the container is strict
   */
  public void startEagerParts() {
    container.startEagerParts();
  }

  /**
   * Returns the name and origin of each part that a change has taken out of service, and that is
   * still open because calls to it have not ended.
   */
  public List<String> drainingParts() {
    return container.drainingParts();
  }

  /** Returns the parts and the problems as they are now. It builds nothing. */
  public CompositionReport report() {
    return container.report();
  }

  /**
   * Closes the children, the scopes and every instance, users before what they use, and returns
   * when that is done, also if another thread does it. The parts' code runs on a thread of
   * Mortise's, and each part is waited for up to the {@link Builder#drainLimit drain limit}.
   */
  @Override
  public void close() {
    container.shutDown();
  }

  /** Collects the sources and settings of a container. Not thread-safe. */
  public static final class Builder {
    private final List<Catalog> catalogs = new ArrayList<>();
    private final List<ExportProvider> providers = new ArrayList<>();
    private final List<Part> scopeValues = new ArrayList<>();
    private final List<PartHolder> holders = new ArrayList<>(0);
    private int preferredProviders;
    private @Nullable ComposedContainer parent;
    private boolean strict;
    private boolean deferEagerParts;
    private long drainLimit = 30_000_000_000L;
    private long startLimit = 120_000_000_000L;

    private Builder() {}

    /** Adds a catalog. All catalogs together are one source, asked after the batch. */
    public Builder catalog(Catalog catalog) {
      catalogs.add(Objects.requireNonNull(catalog, "catalog"));
      return this;
    }

    /** Adds a provider. Providers are asked after the catalogs, in the order of these calls. */
    public Builder provider(ExportProvider provider) {
      providers.add(Objects.requireNonNull(provider, "provider"));
      return this;
    }

    /**
     * Adds a provider that is asked before the batch and the catalogs, so that it wins single
     * imports.
     */
    public Builder preferredProvider(ExportProvider provider) {
      providers.add(preferredProviders++, Objects.requireNonNull(provider, "provider"));
      return this;
    }

    /**
     * Sets the container that is asked last. Its parts never see this container's.
     *
     * @throws IllegalStateException if there is a parent already
     */
    public Builder parent(CompositionContainer parent) {
      if (this.parent != null) {
        throw new IllegalStateException("A container has at most one parent");
      }
      this.parent = parent.container;
      return this;
    }

    /**
     * Declares a value that scopes of a name will be {@link CompositionScope#addValue given}, such
     * as the current request, so that parts which import it are not rejected.
     */
    public Builder scopeValue(String scope, Contract<?> contract) {
      PartExport offer = new PartExport(Contracts.keyOf(contract), 0, MetadataMap.EMPTY);
      Part.Draft part =
          Part.Draft.made(Part.Kind.SCOPE_VALUE, offer, Origin.of("a scope's value"), null);
      if (scope.isBlank()) {
        throw new IllegalArgumentException("A scope needs a name");
      }
      part.scope = scope;
      part.batch = true;
      scopeValues.add(part.build());
      return this;
    }

    /**
     * Makes the container refuse to start, or to change, with any rejected part; and throw where it
     * would leave a failing part out of a many-import, or a selected call would miss its
     * interceptor.
     */
    public Builder strict() {
      strict = true;
      return this;
    }

    /**
     * Sets how long a part that has left stays open for calls and holds, and how long a part's
     * {@code close()} is waited for, which is at least a second; 30 seconds unless set.
     *
     * @throws IllegalArgumentException if the limit is negative
     */
    public Builder drainLimit(Duration limit) {
      if (limit.isNegative()) {
        throw new IllegalArgumentException("The drain limit is negative: " + limit);
      }
      drainLimit = nanos(limit);
      return this;
    }

    /**
     * Sets how long a part that is started for a change may keep another change waiting; 2 minutes
     * unless set. After that its thread is interrupted, and its change is refused.
     *
     * @throws IllegalArgumentException if the limit is negative
     */
    public Builder startLimit(Duration limit) {
      if (limit.isNegative()) {
        throw new IllegalArgumentException("The start limit is negative: " + limit);
      }
      startLimit = nanos(limit);
      return this;
    }

    /**
     * Leaves {@link Eager} parts unbuilt until {@link CompositionContainer#startEagerParts}: for a
     * host that is not ready for them yet, or only wants a report. Until then no problem is logged,
     * and {@link #strict} judges nothing.
     */
    public Builder deferEagerParts() {
      deferEagerParts = true;
      return this;
    }

    /** Gives code that keeps parts' objects or plug-ins' classes a say when they leave. */
    public Builder holder(PartHolder holder) {
      holders.add(Objects.requireNonNull(holder, "holder"));
      return this;
    }

    /** Capped, so that a deadline cannot overflow. */
    private static long nanos(Duration limit) {
      return Math.min(TimeUnit.NANOSECONDS.convert(limit), Long.MAX_VALUE / 4);
    }

    /**
     * Binds the parts, starts the eager ones, and returns the container, which the caller closes.
     *
     * @throws CompositionException if the container is strict and there is any error
     * @throws IllegalStateException if the parent is closed
     */
    public CompositionContainer build() {
      return new CompositionContainer(
          ComposedContainer.start(
              parent,
              List.copyOf(catalogs),
              new Providers(List.copyOf(providers), preferredProviders),
              List.copyOf(scopeValues),
              new ManagedContainer.Settings(strict, drainLimit, startLimit, List.copyOf(holders)),
              deferEagerParts));
    }
  }
}
