package dev.mortise.internal.activation;

import dev.mortise.definition.Lender;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the lenders of borrowed objects have a say in. */
final class LentObjects {
  private LentObjects() {}

  /**
   * Has all that a part needs at its start made ready, before this thread claims any part. So it
   * does not wait for another container's lock while the holder of that waits for the part.
   */
  static void prepareImportsOf(Binding root) {
    List<Binding> reached = new ArrayList<>(List.of(root));
    Set<Binding> seen = new HashSet<>(reached);
    for (int next = 0; next < reached.size(); next++) {
      Binding binding = reached.get(next);
      for (int i = 0; i < binding.part.needs.size(); i++) {
        for (Match wire : binding.part.needs.get(i).isEager() ? binding.wires(i) : Match.NONE) {
          if (!wire.binding.prepared && seen.add(wire.binding)) {
            reached.add(wire.binding);
          }
        }
      }
    }
    for (Binding binding : reached.subList(1, reached.size())) {
      try {
        if (binding.part.lender != null) {
          binding.part.lender.prepare();
        }
      } catch (RuntimeException failsAgainWhereItIsImported) {
        // There it has an importer to name.
      }
    }
    for (Binding binding : reached) {
      binding.prepared = binding.part.lender == null;
    }
  }

  /**
   * Puts the lent objects among some values in their lenders' order, within the places that they
   * have. A query keeps to priority first.
   */
  static void rank(PartImport need, Match[] wires, @Nullable Object[] values) {
    record Ranked(int priority, long rank, Object value) {}
    List<Integer> places = new ArrayList<>();
    List<Ranked> lent = new ArrayList<>();
    for (int i = 0; i < wires.length; i++) {
      Lender<Object> lender = wires[i].binding.part.lender;
      Object value = values[i];
      if (lender != null && value != null) {
        places.add(i);
        lent.add(
            new Ranked(
                need.site.equals(PartImport.QUERY) ? wires[i].offer.priority : 0,
                lender.rank(need.isEager() && !(value instanceof DeferredExport) ? value : null),
                value));
      }
    }
    lent.sort(Comparator.comparingInt(Ranked::priority).reversed().thenComparingLong(Ranked::rank));
    for (int i = 0; i < places.size(); i++) {
      values[places.get(i)] = lent.get(i).value;
    }
  }
}
