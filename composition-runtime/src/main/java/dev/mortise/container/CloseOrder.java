package dev.mortise.container;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Components;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Orders instances for closing: users before what they use (rule 15). The reverse of the order of
 * completion is right for eager imports. A lazy or live import is built after its user, so where
 * there are any, the bindings decide.
 */
final class CloseOrder {
  private static final AtomicLong SEQUENCE = new AtomicLong();

  private final List<Cell> cells = new ArrayList<>();
  private final Map<Cell, Integer> numbers = new HashMap<>();

  private CloseOrder() {}

  static long nextSequence() {
    return SEQUENCE.incrementAndGet();
  }

  /**
   * Returns the owners in closing order. Scopes and handles come first, as no part uses them.
   *
   * @param owners the youngest first, unless they are {@code unordered}
   */
  static List<Owner> of(List<? extends Owner> owners, boolean unordered) {
    if (!unordered && isAtMostOneToClose(owners)) {
      return Collections.unmodifiableList(owners);
    }
    List<Owner> first = new ArrayList<>(owners.size());
    List<Instance> closeable = new ArrayList<>(0);
    List<Owner> last = new ArrayList<>(0);
    boolean deferred = unordered;
    for (Owner owner : owners) {
      if (owner instanceof LiveMembers && !unordered) {
        // Its members are ordered among the rest: parts use them, and they use parts.
        owner.children().forEach(member -> closeable.add((Instance) member));
        last.add(owner);
        deferred = true;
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
      new CloseOrder().sort(closeable);
    }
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
    Binding binding = instance.cell.published();
    if (binding == null || instance.cell.home.interception != null) {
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

  private void sort(List<Instance> instances) {
    instances.sort(Comparator.comparingLong(instance -> instance.sequence));
    instances.forEach(instance -> numberOf(instance.cell));
    List<int[]> edges = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      edges.add(usedBy(cells.get(i)).stream().mapToInt(this::numberOf).toArray());
    }
    int[] position = Components.positions(Components.of(edges.toArray(int[][]::new)), cells.size());
    instances.sort(Comparator.comparingInt(instance -> position[numberOf(instance.cell)]));
    Collections.reverse(instances);
  }

  private int numberOf(Cell cell) {
    return numbers.computeIfAbsent(
        cell,
        added -> {
          cells.add(added);
          return cells.size() - 1;
        });
  }

  /** Returns the parts that an instance of a part may call. */
  static List<Cell> usedBy(Cell cell) {
    Binding binding = cell.published();
    List<Cell> used = new ArrayList<>();
    for (int i = 0; binding != null && i < binding.part.needs.size(); i++) {
      PartImport need = binding.part.needs.get(i);
      for (Match wire :
          need.cardinality == Cardinality.LIVE
              ? cell.home.state.snapshot.select(need)
              : binding.wires(i)) {
        used.add(Cell.of(wire.binding));
        used.addAll(Chain.wrappersOf(Cell.of(wire.binding)));
      }
    }
    return used;
  }
}
