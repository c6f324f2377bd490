package dev.mortise.internal.interception;

import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.InstanceFinder;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Closing;
import dev.mortise.internal.lifetime.Holds;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object with the decorator around it, which is a layer in turn. Each is owned by the one inside
 * it, and closed before that; so when one leaves, those outside it go too, and are built again at
 * the next call.
 */
final class DecoratorLayer {
  private final Instance instance;
  final Holds calls = new Holds();

  private final Claim building = new Claim();
  private volatile @Nullable DecoratorLayer outer;

  DecoratorLayer(Instance instance) {
    this.instance = instance;
  }

  Object object() {
    return instance.object();
  }

  /** Returns whether an open instance of a decorator is right around this. */
  boolean isInside(ManagedPart decorator) {
    return isOpen(outer, decorator);
  }

  private static boolean isOpen(@Nullable DecoratorLayer layer, ManagedPart decorator) {
    return layer != null && layer.instance.part == decorator && layer.instance.value != null;
  }

  /**
   * Returns a decorator's layer around this one, with a hold on its {@link #calls}.
   *
   * @param object this layer's
   * @throws Failure if it fails to start
   */
  DecoratorLayer holdOuter(ManagedPart decorator, Instance target, Object object) {
    while (true) {
      DecoratorLayer layer = outer;
      layer = layer != null && isOpen(layer, decorator) ? layer : build(decorator, target, object);
      if (layer.calls.enter()) {
        return layer;
      }
      layer.calls.exit();
    }
  }

  private DecoratorLayer build(ManagedPart decorator, Instance target, Object object) {
    InstanceFinder.take(building, decorator);
    try {
      DecoratorLayer before = outer;
      if (before != null && isOpen(before, decorator)) {
        return before;
      }
      Owner closedFirst =
          new Owner(instance) {
            @Override
            protected boolean closesFirst() {
              return true;
            }
          };
      Instance built = Activation.decorate(decorator.binding(), target, object, closedFirst);
      DecoratorLayer layer = new DecoratorLayer(built);
      if (instance != target) {
        instance.outerDecorator = built;
      }
      outer = layer;
      if (before != null) {
        before.closeAfterItsCalls();
      }
      return layer;
    } finally {
      building.handOver();
    }
  }

  private void closeAfterItsCalls() {
    calls.retire(() -> Closing.start(List.of(instance)));
    if (calls.count() == 0) {
      Closing.start(List.of(instance)).await(Closing.BRIEF_NANOS);
    }
  }
}
