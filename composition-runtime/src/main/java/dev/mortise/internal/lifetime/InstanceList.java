package dev.mortise.internal.lifetime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some of the instances of a part that are not its shared one. */
final class InstanceList {
  private @Nullable Instance youngest;

  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"}) // see Stripes
  private long a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p;

  /** Asks the part under this lock, so that whoever stops it and then lists this misses none. */
  synchronized boolean add(Instance instance) {
    if (instance.part.isShut() || instance.part.isStopped()) {
      return false;
    }
    instance.list = this;
    instance.olderOfPart = youngest;
    if (youngest != null) {
      youngest.youngerOfPart = instance;
    }
    youngest = instance;
    return true;
  }

  synchronized void remove(Instance instance) {
    if (instance.list != this) {
      return;
    }
    if (instance.youngerOfPart != null) {
      instance.youngerOfPart.olderOfPart = instance.olderOfPart;
    } else {
      youngest = instance.olderOfPart;
    }
    if (instance.olderOfPart != null) {
      instance.olderOfPart.youngerOfPart = instance.youngerOfPart;
    }
    instance.list = null;
    instance.olderOfPart = null;
    instance.youngerOfPart = null;
  }

  synchronized boolean isEmpty() {
    return youngest == null;
  }

  /** Adds them to a list, the youngest first. */
  synchronized void addTo(List<Instance> instances) {
    for (Instance each = youngest; each != null; each = each.olderOfPart) {
      instances.add(each);
    }
  }
}
