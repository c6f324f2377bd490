package dev.mortise.container;

import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The decorators around one instance. Each is owned by the one inside it, and closed before that;
 * so when one leaves, those outside it go too, and are built again at the next call.
 */
final class Decorators {
  private final Instance instance;

  /** The innermost first. */
  private volatile List<Instance> layers = List.of();

  Decorators(Instance instance) {
    this.instance = instance;
  }

  /**
   * Returns the outermost object.
   *
   * @param wanted the outermost first
   */
  Object around(Object bare, List<Cell> wanted) {
    List<Instance> current = layers;
    if (current.isEmpty() && wanted.isEmpty()) {
      return bare;
    }
    Object outermost =
        intact(current, wanted) == wanted.size() && current.size() == wanted.size()
            ? current.get(current.size() - 1).value
            : null;
    return outermost != null ? outermost : rebuild(bare, wanted);
  }

  /** Returns how many of the layers, from the inside, are open and still wanted there. */
  private static int intact(List<Instance> layers, List<Cell> wanted) {
    int count = 0;
    while (count < layers.size()
        && count < wanted.size()
        && layers.get(count).cell == wanted.get(wanted.size() - 1 - count)
        && layers.get(count).value != null) {
      count++;
    }
    return count;
  }

  private synchronized Object rebuild(Object bare, List<Cell> wanted) {
    List<Instance> next = new ArrayList<>();
    List<Instance> reusable = new ArrayList<>(layers);
    Object outermost = bare;
    try {
      for (int i = wanted.size() - 1; i >= 0; i--) {
        Instance layer =
            !reusable.isEmpty()
                    && reusable.get(0).cell == wanted.get(i)
                    && reusable.get(0).value != null
                ? reusable.remove(0)
                : null;
        if (layer == null) {
          layer =
              build(
                  wanted.get(i), outermost, next.isEmpty() ? instance : next.get(next.size() - 1));
          if (layer != null) {
            close(reusable);
          }
        }
        Object value = layer == null ? null : layer.value;
        if (value != null) {
          if (!next.isEmpty()) {
            next.get(next.size() - 1).outerDecorator = layer;
          }
          next.add(layer);
          outermost = value;
        }
      }
    } finally {
      close(reusable);
      layers = next;
    }
    return outermost;
  }

  private static void close(List<Instance> outdated) {
    outdated.forEach(Owner::close);
    outdated.clear();
  }

  private @Nullable Instance build(Cell decorator, Object decorated, Instance inner) {
    Owner before =
        new Owner(inner) {
          @Override
          boolean closesFirst() {
            return true;
          }
        };
    Problem earlier = decorator.failure;
    try {
      return Activation.decorate(decorator.binding(), instance, decorated, before);
    } catch (Failure failure) {
      InterceptedCalls.leaveOut(instance, decorator, failure, earlier);
      return null;
    }
  }
}
