package dev.mortise.internal.lifetime;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.PartRuntime;
import dev.mortise.internal.graph.UseGraph;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Orders instances for closing: users before what they use (rule 15). The reverse of the order of
 * completion is right for eager imports. A lazy or live import is built after its user, so where
 * there are any, the graph of what they use decides.
 */
public final class CloseOrder {
  private static final AtomicLong SEQUENCE = new AtomicLong();

  private CloseOrder() {}

  public static long nextSequence() {
    return SEQUENCE.incrementAndGet();
  }

  /**
   * Returns the owners in closing order. Scopes and handles come first, as no part uses them.
   *
   * @param owners the children of one owner, the youngest first
   */
  static List<Owner> ofChildren(List<Owner> owners) {
    if (isAtMostOneToClose(owners)) {
      return owners;
    }
    List<Owner> first = new ArrayList<>(owners.size());
    List<Instance> closeable = new ArrayList<>(0);
    List<Owner> last = new ArrayList<>(0);
    List<Owner> ofThreads = new ArrayList<>(0);
    boolean deferred = false;
    for (Owner owner : owners) {
      if (owner instanceof LiveMembers) {
        // Its members are ordered among the rest: parts use them, and they use parts.
        for (Owner member : owner.children()) {
          closeable.add((Instance) member);
        }
        last.add(owner);
        deferred = true;
      } else if (owner instanceof OpenScopes) {
        first.addAll(owner.children());
        ofThreads.add(owner);
      } else if (!(owner instanceof Instance instance)) {
        first.add(owner);
      } else if (instance.hasAnythingToClose()) {
        closeable.add(instance);
        deferred = deferred || mayUseYounger(instance);
      } else {
        last.add(instance);
        deferred = deferred || mayUseYounger(instance);
      }
    }
    if (deferred && closeable.size() > 1) {
      sort(closeable, graphOf(closeable));
    }
    if (!ofThreads.isEmpty() && first.size() > 1) {
      first.sort((one, other) -> Long.signum(other.linkedAt - one.linkedAt));
    }
    first.addAll(ofThreads);
    first.addAll(closeable);
    first.addAll(last);
    return first;
  }

  private static boolean isAtMostOneToClose(List<? extends Owner> owners) {
    int count = 0;
    for (int i = 0; i < owners.size() && count < 2; i++) {
      count +=
          owners.get(i) instanceof Instance instance ? (instance.hasAnythingToClose() ? 1 : 0) : 2;
    }
    return count < 2;
  }

  private static boolean mayUseYounger(Instance instance) {
    Binding binding = instance.part.bindingIfOpen();
    if (binding == null || !instance.part.wrappers().isEmpty()) {
      return true;
    }
    List<PartImport> needs = binding.part.needs;
    for (int i = 0; i < needs.size(); i++) {
      PartImport need = needs.get(i);
      if (!need.isEager() || need.recompose || need.cardinality == Cardinality.LIVE) {
        return true;
      }
      for (Match wire : binding.wires(i)) {
        if (need.takesNew(wire.binding.part) && !wire.binding.part.needs.isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }

  private static UseGraph graphOf(List<Instance> instances) {
    UseGraph.Builder graph = new UseGraph.Builder();
    for (Instance instance : instances) {
      Binding binding = instance.part.bindingIfOpen();
      if (binding != null) {
        graph.add(binding, instance.part.container.snapshot());
      }
    }
    return graph.build();
  }

  /** Puts users before what they use, and otherwise the younger before the older. */
  public static void sort(List<Instance> instances, UseGraph graph) {
    if (instances.size() > 1) {
      instances.sort(Comparator.comparingLong(instance -> instance.sequence));
      Map<PartRuntime, Integer> ranks =
          graph.rank(instances.stream().<PartRuntime>map(instance -> instance.part).toList());
      instances.sort(Comparator.comparingInt(instance -> ranks.getOrDefault(instance.part, 0)));
      Collections.reverse(instances);
    }
  }
}
