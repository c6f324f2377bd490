package dev.mortise.container;

import dev.mortise.ExportFactory;
import dev.mortise.Handle;
import dev.mortise.Lazy;
import dev.mortise.Metadata;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.PartImport;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An export that is built when its importer says so. It refers to its part only through the cell,
 * so it follows the part's rebindings, and keeps nothing loaded once the part has left.
 */
abstract class DeferredExport {
  private static final int WHOLE_PART = -1;

  final Owner owner;
  final @Nullable Scope scope;

  private final Cell cell;
  private final int offer;
  private final boolean fresh;
  private final Metadata metadata;

  private DeferredExport(Match match, PartImport need, Owner owner, @Nullable Scope scope) {
    this.cell = Cell.of(match.binding);
    this.offer = match.binding.part.offers.indexOf(match.offer);
    this.fresh = need.takesNew(match.binding.part);
    this.metadata = match.offer.metadata;
    this.owner = owner;
    this.scope = scope;
  }

  static Object of(Match match, PartImport need, Owner owner, @Nullable Scope scope) {
    if (need.wrapper == PartImport.Wrapper.FACTORY) {
      return new Factory<>(match, need, owner, scope);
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
    while (true) {
      long revision = cell.home.family.revision();
      try {
        Binding binding = cell.binding();
        Instance instance = Activation.obtain(binding, fresh, asker, in);
        return (T)
            (offer == WHOLE_PART
                ? instance.object()
                : instance.exported(binding.part.offers.get(offer)));
      } catch (Failure failure) {
        if (!failure.isFromRace() || cell.home.family.revision() == revision) {
          throw failure.toException();
        }
      }
    }
  }

  final Cell cell() {
    return cell;
  }

  final boolean isFresh() {
    return fresh;
  }

  @Override
  public final String toString() {
    return cell.name + " (" + cell.origin + ")";
  }

  /** A {@link Lazy}. */
  static final class Once<T> extends DeferredExport implements Lazy<T> {
    private volatile @Nullable T value;
    private @Nullable Claim building;

    Once(Match match, PartImport need, Owner owner, @Nullable Scope scope) {
      super(match, need, owner, scope);
    }

    @Override
    public T get() {
      T known = value;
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

    /** Lets one thread build the new instance, under a claim so that no wait can deadlock. */
    private T buildOnce() {
      Activation activation = Activation.enter();
      Claim mine = new Claim(activation, false);
      try {
        for (Claim other = claim(mine); other != mine; other = claim(mine)) {
          Claims.await(activation, other, cell());
        }
        T known = value;
        known = known != null ? known : build(owner, scope);
        value = known;
        return known;
      } catch (Failure failure) {
        throw failure.toException();
      } finally {
        mine.release();
        activation.exit();
      }
    }

    private synchronized Claim claim(Claim wanted) {
      if (building == null || building.holder() == null) {
        building = wanted;
      }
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
    public Handle<T> create() {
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
