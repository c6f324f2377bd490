package dev.mortise.internal.activation;

import dev.mortise.ExportFactory;
import dev.mortise.Lazy;
import dev.mortise.Metadata;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.ForeignProvider;
import dev.mortise.internal.invoke.Retry;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.OwningHandle;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.PartImport;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An export that is built when its importer says so. It refers to its part only at run time, so it
 * follows the part's rebindings, and keeps nothing loaded once the part has left.
 */
public abstract class DeferredExport {

  final Owner owner;
  final @Nullable Scope scope;

  final ManagedPart part;
  private final boolean kept;
  private final int offer;
  private final boolean fresh;
  private final Metadata metadata;

  private DeferredExport(Match match, PartImport need, Owner owner, @Nullable Scope scope) {
    this.part = ManagedPart.of(match.binding);
    this.kept = need.keepsItsValue();
    this.offer = match.index;
    this.fresh = need.takesNew(match.binding.part);
    this.metadata = match.offer.metadata;
    this.owner = owner;
    this.scope = scope;
  }

  static Object of(Match match, PartImport need, Owner owner, @Nullable Scope scope) {
    if (need.wrapper == PartImport.Wrapper.FACTORY) {
      return new Factory<>(match, need, owner, scope);
    }
    if (need.providerType != null) {
      return ForeignProvider.of(need, new EachTime<>(match, need, owner, scope));
    }
    return need.wrapper == PartImport.Wrapper.PROVIDER
        ? new EachTime<>(match, need, owner, scope)
        : new Once<>(match, need, owner, scope);
  }

  public final Metadata metadata() {
    return metadata;
  }

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // the export was matched by the importer's type
  final <T> T build(Owner asker, @Nullable Scope in) {
    for (Retry retry = new Retry(); ; ) {
      View view = Activation.currentView();
      try {
        Instance instance = Activation.obtain(view.bindingOf(part), fresh, asker, in);
        built(instance);
        return (T)
            (offer == Match.WHOLE_PART
                ? instance.object()
                : Delivery.exported(view, instance, offer, asker, kept));
      } catch (Failure failure) {
        retry.orThrow(failure);
      }
    }
  }

  void built(Instance instance) {}

  final boolean isFresh() {
    return fresh;
  }

  @Override
  public final String toString() {
    return part.toString();
  }

  /** A {@link Lazy}. */
  public static final class Once<T> extends DeferredExport implements Lazy<T> {
    private volatile @Nullable T value;
    private @Nullable Claim building;

    /** Set if the instance was not ready, and so may yet fall with its cycle or its change. */
    private volatile @Nullable Instance unconfirmed;

    public Once(Match match, PartImport need, Owner owner, @Nullable Scope scope) {
      super(match, need, owner, scope);
    }

    @Override
    void built(Instance instance) {
      value = null;
      unconfirmed = instance.isReady() ? null : instance;
    }

    private @Nullable T known() {
      T known = value;
      Instance instance = unconfirmed;
      return instance == null || instance.isReady() || (isFresh() && !instance.isWithdrawn())
          ? known
          : null;
    }

    @Override
    public T get() {
      T known = known();
      if (known != null) {
        return known;
      }
      if (isFresh()) {
        return buildOnce();
      }
      // The shared instance has a claim of its own.
      known = build(owner, scope);
      value = known;
      return known;
    }

    @Override
    public Optional<String> pluginId() {
      return part.origin().pluginId();
    }

    /** Lets one thread build the new instance, under a claim so that no wait can deadlock. */
    private T buildOnce() {
      Claim claim = claim();
      try {
        InstanceFinder.take(claim, part);
      } catch (Failure failure) {
        throw failure.toException();
      }
      try {
        T known = known();
        known = known != null ? known : build(owner, scope);
        value = known;
        return known;
      } finally {
        claim.handOver();
      }
    }

    private synchronized Claim claim() {
      building = building != null ? building : new Claim();
      return building;
    }
  }

  /** A {@link Provider}. */
  static final class EachTime<T> extends DeferredExport implements Provider<T> {
    EachTime(Match match, PartImport need, Owner owner, @Nullable Scope scope) {
      super(match, need, owner, scope);
    }

    @Override
    public T get() {
      return build(owner, scope);
    }
  }

  /** An {@link ExportFactory}. */
  static final class Factory<T> extends DeferredExport implements ExportFactory<T> {
    private final List<String> scopesToOpen = new ArrayList<>(0);

    Factory(Match match, PartImport need, Owner owner, @Nullable Scope scope) {
      super(match, need, owner, scope);
      if (!need.opensScope.isEmpty()) {
        scopesToOpen.add(need.opensScope);
      }
      String own = match.binding.part.scope;
      if (!own.isEmpty() && !own.equals(need.opensScope)) {
        scopesToOpen.add(own);
      }
    }

    @Override
    public OwningHandle<T> create() {
      Owner products = new Owner(owner);
      Owner asker = products;
      Scope innermost = scope;
      for (String name : scopesToOpen) {
        innermost = new Scope(name, asker, innermost);
        asker = innermost;
      }
      try {
        return new OwningHandle<>(build(asker, innermost), products);
      } catch (RuntimeException e) {
        products.close();
        throw e;
      }
    }
  }
}
