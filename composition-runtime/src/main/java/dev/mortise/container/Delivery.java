package dev.mortise.container;

import dev.mortise.CompositionException;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the matches of an import into the value that its field or parameter takes. */
final class Delivery {
  private Delivery() {}

  static Object value(
      Activation activation,
      Home home,
      PartImport need,
      Match[] wires,
      Owner owner,
      @Nullable Scope scope) {
    if (need.cardinality == Cardinality.ONE && need.isEager()) {
      return exported(
          activation.instance(wires[0].binding, need.takesNew(wires[0].binding.part), owner, scope),
          wires[0],
          owner);
    }
    if (need.cardinality == Cardinality.LIVE) {
      return new LiveExports<>(home, need, owner, scope);
    }
    @Nullable Object[] elements = new Object[wires.length];
    try {
      for (int i = 0; i < wires.length; i++) {
        elements[i] = element(activation, home, need, wires[i], owner, scope);
      }
      return gather(need, wires, elements);
    } catch (Failure failure) {
      // Nobody receives the new instances that were built so far (rule 14).
      for (int i = wires.length - 1; i >= 0; i--) {
        Object element = elements[i];
        if (element != null && need.takesNew(wires[i].binding.part)) {
          owner.release(element);
        }
      }
      throw failure;
    }
  }

  /**
   * Returns one value, or null if it fails to start and a many-import can do without it (rule 14).
   */
  static @Nullable Object element(
      Activation activation,
      Home home,
      PartImport need,
      Match match,
      Owner owner,
      @Nullable Scope scope) {
    if (!need.isEager()) {
      return DeferredExport.of(match, need, owner, scope);
    }
    Problem earlier = Cell.of(match.binding).failure;
    try {
      return exported(
          activation.instance(match.binding, need.takesNew(match.binding.part), owner, scope),
          match,
          owner);
    } catch (Failure failure) {
      if (need.cardinality == Cardinality.ONE || need.cardinality == Cardinality.OPTIONAL) {
        throw failure;
      }
      leaveOut(home, Cell.of(match.binding), failure, earlier);
      return null;
    }
  }

  /** Reports a part that a collection goes without; or throws, if going without is not allowed. */
  static void leaveOut(Home home, Cell cell, Failure failure, @Nullable Problem earlier) {
    if (home.strict || failure.isFromRace() || Thread.currentThread().isInterrupted()) {
      throw failure;
    }
    cell.failure = failure.problem();
    // A Live asks again at each use, and must not flood the log.
    if (earlier == null || !earlier.toString().equals(failure.problem().toString())) {
      Log.problem(failure.problem());
    }
  }

  static Object exported(Instance instance, Match match, Owner importer) {
    Object value = instance.exported(match.offer);
    if (!instance.importedBare && value == instance.value && importer.isFixedImporter()) {
      instance.importedBare = true;
    }
    return value;
  }

  /** Puts the values, of which some may be missing, into the shape of the import. */
  static Object gather(PartImport need, Match[] wires, @Nullable Object[] elements) {
    List<Object> present = new ArrayList<>(elements.length);
    for (Object element : elements) {
      if (element != null) {
        present.add(element);
      }
    }
    if (need.cardinality == Cardinality.ONE) {
      return present.get(0);
    }
    if (need.cardinality == Cardinality.OPTIONAL) {
      return present.isEmpty() ? Optional.empty() : Optional.of(present.get(0));
    }
    if (need.gathering == PartImport.Gathering.LIST) {
      return Collections.unmodifiableList(present);
    }
    if (need.gathering == PartImport.Gathering.SET) {
      return Collections.unmodifiableSet(new LinkedHashSet<>(present));
    }
    // An array is made when the member's type is known; see Linkage.
    return need.gathering == PartImport.Gathering.ARRAY ? present : keyed(need, wires, elements);
  }

  private static Map<Object, Object> keyed(PartImport need, Match[] wires, @Nullable Object[] elements) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < wires.length; i++) {
      Cell cell = Cell.of(wires[i].binding);
      try {
        for (Object key :
            elements[i] == null
                ? List.of()
                : wires[i].offer.metadata.valuesAs(need.mapKey, need.mapKeyType.load())) {
          map.putIfAbsent(key, elements[i]);
        }
      } catch (CompositionException unfitKey) {
        leaveOut(
            cell.home,
            cell,
            Failure.of(
                cell,
                ProblemCode.INVALID_DECLARATION,
                unfitKey.getMessage() + ", so it cannot key " + need.site + "."),
            cell.failure);
      }
    }
    return Collections.unmodifiableMap(map);
  }
}
